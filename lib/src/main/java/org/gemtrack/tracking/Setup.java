package org.gemtrack.tracking;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import java.util.function.Supplier;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.HotChannelFinder;
import org.gemtrack.survey.Showers;
import org.gemtrack.survey.Survey;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.vertex.VertexFinder;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * All that a {@link Tracker} needs to know.
 *
 * @param showers null unless the layers are to be measured, which is also when crossings are worked out
 * @param vertexFinder null unless vertices are sought
 */
public record Setup(
        Conditions conditions,
        TrackingRules rules,
        @Nullable Showers showers,
        @Nullable VertexFinder vertexFinder) implements Serializable {
    /** The layers are not as the settings need them. */
    public static final class Unsuited extends RuntimeException {

        Unsuited(String message) {
            super(message);
        }
    }

    /**
     * Completes a description and some rules from a sample, which is read only if they leave something open.
     *
     * @throws Unsuited if they are for flat layers, and the sample's are not
     */
    public static Setup of(
            Description description,
            TrackingRules given,
            @Nullable VertexFinder vertices,
            Supplier<List<Readout>> sample) {
        var survey = new Survey(description.hasFaces() ? List.of() : sample.get(), description);
        Detector placed = survey.described(new Vector2(1, 1));
        boolean needsPlanes = description.needsPlanes() || given.search() == TrackingRules.SearchMethod.LAYERS;
        if (needsPlanes && placed.size() > 1 && !placed.isPlanar()) {
            throw new Unsuited(Survey.whyNotPlanar(placed));
        }
        TrackFinder finder = finder(given, placed, sample);
        double[] resolution = finder.resolutions(description.axes().dimension());
        Detector detector = survey.described(description.axes().errorsAcross(resolution));
        return new Setup(new Conditions(detector), given.with(finder), null, vertices);
    }

    /** Completes some rules for a detector that was learned. */
    public static Setup of(
            Conditions learned, TrackingRules given, @Nullable VertexFinder vertices, Supplier<List<Readout>> sample) {
        return new Setup(learned, given.with(finder(given, learned.base(), sample)), null, vertices);
    }

    private static TrackFinder finder(TrackingRules given, Detector detector, Supplier<List<Readout>> sample) {
        return detector.hasStrips() ? forStrips(given, detector) : tuned(given.finder(), detector, sample);
    }

    /** Returns the setup with which a detector is learned, for tracks in some fewest sensors. */
    public static Setup forLearning(Conditions conditions, int fewest, double tails) {
        return new Setup(conditions, TrackingRules.forLearning(fewest, tails), null, null);
    }

    /** Returns the setup for events that have no layers, or that come one by one. Nothing is taken from a sample. */
    public static Setup ofPoints(Description description, TrackingRules rules, @Nullable VertexFinder vertices) {
        return new Setup(new Conditions(new Detector(description, List.of())), rules, null, vertices);
    }

    /** The mixture needs points, so nothing can be tuned with it. A strip is as good as its width, until that is learned. */
    private static TrackFinder forStrips(TrackingRules given, Detector detector) {
        if (!detector.isPlanar()) {
            throw new Unsuited(Survey.whyNotPlanar(detector));
        } else if (!given.onlyLayerLines() || given.search() == TrackingRules.SearchMethod.MIXTURE) {
            throw new Unsuited(
                    "strips are no points, so only lines can be found in them, by the search through layers");
        }
        double widest = detector.sensors().stream()
                .mapToDouble(sensor -> sensor.pitch().u() / Math.sqrt(12))
                .max()
                .orElse(0);
        TrackFinder finder = given.finder().fewestHits() > 0
                ? given.finder()
                : given.finder().minHits(Math.max(3, detector.tracking().length / 2 + 1));
        if (finder.resolutions(1).length > 0) {
            return finder;
        } else if (detector.description().hasResolutions()) {
            return finder.resolution(ExpectedWidths.typical(detector));
        } else if (widest == 0) {
            throw new Unsuited(
                    "the strips show no pitch to take their resolution from; add --align, or give --resolution");
        }
        return finder.resolution(widest);
    }

    private static TrackFinder tuned(TrackFinder given, Detector detector, Supplier<List<Readout>> sample) {
        boolean resolved = detector.tracking().length > 0
                && detector.sensors().stream()
                        .allMatch(sensor -> !sensor.isUsed()
                                || detector.description().given(sensor.id()).resolution() != null);
        TrackFinder finder = resolved && given.resolutions(1).length == 0
                ? given.resolution(ExpectedWidths.typical(detector))
                : given;
        if (finder.resolutions(1).length > 0 && finder.fewestHits() > 0) {
            return finder;
        }
        var clusterer = new Clusterer(detector);
        return finder.tunedTo(sample.get().stream()
                .map(event -> new Measurements(clusterer.cluster(event), detector).points(event))
                .toList());
    }

    /** Returns the detector apart from its periods. All of those have the same layers, in the same slots. */
    public Detector detector() {
        return conditions.base();
    }

    public Setup with(Detector other) {
        return with(conditions.with(other));
    }

    public Setup with(Conditions other) {
        return new Setup(other, rules, showers, vertexFinder);
    }

    public Setup with(TrackingRules other) {
        return new Setup(conditions, other, showers, vertexFinder);
    }

    /** Returns this setup for a job that also measures the layers. */
    public Setup measuring(Showers recognised) {
        return new Setup(conditions, rules, recognised, vertexFinder);
    }

    /** Returns this setup with the numbered channels masked that a sample's tracks show to fire by themselves. */
    public Setup withoutHotPads(List<Readout> sample) {
        if (!HotChannelFinder.mayHaveHotPads(sample)) {
            return this;
        }
        return with(new Survey(sample, detector().description())
                .withStraysMasked(detector(), hitsOnTracks(sample), HotChannelFinder.NOISY));
    }

    /** Finds the tracks of some events, and returns each event's hits that are on them. */
    public List<BitSet> hitsOnTracks(List<Readout> events) {
        return Tracker.trackAll(this, events).stream()
                .map(TrackedEvent::hitsOnTracks)
                .toList();
    }

    boolean measuresLayers() {
        return showers != null;
    }

    /** Returns null unless showers are recognised. */
    public @Nullable Boolean isShower(Readout readout, LayerClusters clusters) {
        return showers == null ? null : Boolean.valueOf(showers.isShower(readout.hits(), clusters));
    }

    @Nullable
    Vertices vertices(Result result) {
        return vertexFinder == null ? null : vertexFinder.find(result);
    }
}
