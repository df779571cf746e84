package org.gemtrack.jobs.reconstruct;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.gemtrack.align.survey.Survey;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Clusterer;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.HotChannels;
import org.gemtrack.detector.Known;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Sensor;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.HotChannelFile;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.refit.Tracking;
import org.gemtrack.refit.Widths;
import org.jspecify.annotations.Nullable;

/** Turns the settings into a description of the detector, and that into the way its tracks are made. */
public final class Geometries {
    private Geometries() {}

    /**
     * Returns what the settings say of the detector.
     *
     * @param asking what needs it, for the message if the input cannot have one
     */
    public static Description description(Settings settings, Layout layout, Storage storage, String asking) {
        if (!layout.has(Field.LAYER)) {
            throw new UserError(
                    "%s needs the layer of each hit, but the input has no layer column; if it has another name, give that as input.columns.layer",
                    asking);
        }
        Axes axes = axes(settings, layout)
                .orElseThrow(() -> new UserError(
                        "%s needs layers that lie across x, y or z, but layers.normal is oblique", asking));
        DetectorSettings detector = settings.detector();
        String file = detector.hotChannels();
        Map<Integer, HotChannels> hot = file != null
                ? HotChannelFile.read(storage, file, axes, layout)
                : detector.learnsHotChannels() ? null : Map.of();
        double[] resolution = settings.finder().resolutions(layout.dimension());
        return detector.description(axes, hot, resolution.length == 0 ? null : across(axes, resolution));
    }

    /** Returns nothing if the input has no layers, or they are oblique. */
    static Optional<Axes> axes(Settings settings, Layout layout) {
        double[] normal = settings.layers().unitNormal(layout.dimension());
        return layout.has(Field.LAYER)
                        && Arrays.stream(normal).filter(part -> part != 0).count() == 1
                ? Optional.of(Axes.of(normal))
                : Optional.empty();
    }

    static Pair across(Axes axes, double[] vector) {
        return new Pair(vector[axes.u()], axes.across() == 1 ? 1 : vector[axes.v()]);
    }

    /** Completes a description from a sample, which is not read if nothing is missing. */
    static Setup described(Settings settings, Description description, Supplier<List<Readout>> sample) {
        Collection<Known> named = description.layers().values();
        boolean whole = named.size() >= 3 && named.stream().allMatch(known -> known.face() != null);
        var survey = new Survey(whole ? List.of() : sample.get(), description);
        Detector placed = survey.described(new Pair(1, 1));
        if (!survey.notFlat(placed).isEmpty()) {
            throw new UserError(
                    "the detector settings are for flat layers, but the hits of layers %s are not in planes across layers.normal",
                    survey.notFlat(placed));
        }
        Set<Integer> present = survey.numbers();
        present.addAll(description.leftOut());
        settings.detector().requireLayers(present, "detector.under-test");
        boolean resolved = placed.sensors().stream()
                .allMatch(sensor -> sensor.role() == Sensor.Role.LEFT_OUT
                        || description.known(sensor.layer()).resolution() != null);
        TrackFinder given = settings.finder();
        if (resolved && placed.tracking().length > 0 && given.resolutions(1).length == 0) {
            given = given.resolution(Widths.typical(placed));
        }
        boolean complete = given.resolutions(1).length > 0 && given.fewestHits() > 0;
        TrackFinder finder = complete ? given : given.tunedTo(clusters(sample.get(), placed));
        Axes axes = description.axes();
        Detector detector = survey.described(across(axes, finder.resolutions(axes.dimension())));
        return new Setup(detector, tracking(settings, finder, mode(settings, detector)), true);
    }

    private static List<Hits> clusters(List<Readout> sample, Detector detector) {
        var clusterer = new Clusterer(detector);
        return sample.stream()
                .map(clusterer::cluster)
                .map(event -> event.placed(
                        detector,
                        cluster -> detector.sensor(event.slot(cluster)).tracks()))
                .toList();
    }

    private static Tracking.Mode mode(Settings settings, Detector detector) {
        if (detector.size() == 0
                || (!detector.scatters() && !settings.detector().hasResolutions())) {
            return Tracking.Mode.GEM;
        }
        return settings.wantsOneLineHitPerLayer() ? Tracking.Mode.LAYER_SEARCH : Tracking.Mode.GEM_AND_REFIT;
    }

    /** Returns the layers as a sample shows them, if they are flat, to probe the tracks of a finder that knows of none. */
    static @Nullable Setup seen(Settings settings, Axes axes, TrackFinder finder, List<Readout> sample) {
        var survey = new Survey(sample, Description.blank(axes));
        Detector detector = survey.described(across(axes, finder.resolutions(axes.dimension())));
        return detector.gap() > 0 && survey.notFlat(detector).isEmpty()
                ? new Setup(detector, tracking(settings, finder, Tracking.Mode.GEM), false)
                : null;
    }

    private static Tracking tracking(Settings settings, TrackFinder finder, Tracking.Mode mode) {
        double tails = Objects.requireNonNullElse(settings.detector().tails(), Tracking.TAILS);
        return new Tracking(
                finder, mode, settings.mostTracks(), tails, settings.layers().window(), settings.falseTracks());
    }
}
