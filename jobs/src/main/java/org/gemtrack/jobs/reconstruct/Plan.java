package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gemtrack.calibration.Constants;
import org.gemtrack.calibration.Mask;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.StoredCalibration;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.layer.LayerSurvey;
import org.jspecify.annotations.Nullable;

/**
 * What every task of a reconstruction must agree on.
 *
 * @param finder that of the settings, with nothing left to estimate if there was a sample
 * @param survey for an input with layers whose detector is not described
 * @param setup null if the input has no flat layers
 * @param constants null unless they are to be applied
 */
public record Plan(
        Settings settings,
        Preparation preparation,
        TrackFinder finder,
        @Nullable LayerSurvey survey,
        @Nullable Setup setup,
        @Nullable Constants constants,
        Measuring measuring)
        implements Serializable {
    /** Learns what the settings leave open from a sample of the input, if they leave anything. */
    public static Plan of(Settings settings, Layout layout, Storage storage, Supplier<List<RawEvent>> events) {
        Preparation preparation = preparation(settings, layout, storage);
        Constants constants = constants(settings, layout, storage);
        Supplier<List<Readout>> sample =
                () -> events.get().stream().map(preparation::readout).toList();
        if (settings.detector().isDescribed()) {
            Setup setup = Geometries.described(
                    settings,
                    Geometries.description(settings, layout, storage, "a description of the detector"),
                    sample);
            return new Plan(
                    settings, preparation, setup.tracking().finder(), null, setup, constants, Measuring.NOTHING);
        }
        List<Readout> readouts =
                layout.has(Field.LAYER) || !settings.estimated().isEmpty() ? sample.get() : List.of();
        List<Hits> hits = readouts.stream().map(Readout::hits).toList();
        TrackFinder finder = settings.finder().tunedTo(hits);
        double[] normal = settings.layers().unitNormal(layout.dimension());
        Setup setup = Geometries.axes(settings, layout)
                .map(axes -> Geometries.seen(settings, axes, finder, readouts))
                .orElse(null);
        if (setup == null && settings.tables().contains(OptionalTable.CROSSINGS)) {
            throw new UserError(
                    "crossings/ needs a layer column, and layers that are planes across x, y or z; see layers.normal");
        }
        LayerSurvey survey = layout.has(Field.LAYER)
                ? new LayerSurvey(hits, finder, normal, settings.layers().window())
                : null;
        var plan = new Plan(settings, preparation, finder, survey, setup, constants, Measuring.NOTHING);
        return plan.calibrates()
                        && layout.has(Field.CHANNEL)
                        && settings.detector().learnsHotChannels()
                ? new Plan(
                        settings,
                        preparation.withHot(HotPads.in(plan, events.get())),
                        finder,
                        survey,
                        setup,
                        constants,
                        Measuring.NOTHING)
                : plan;
    }

    /** Returns this plan for a job that also measures the layers. */
    Plan measuring(Supplier<List<RawEvent>> sample) {
        Measuring learned = Measuring.of(this, sample);
        Setup masked = setup == null
                ? null
                : new Setup(
                        learned.pads().masking(setup.detector(), preparation.mask()),
                        setup.tracking(),
                        setup.described());
        return new Plan(settings, preparation, finder, survey, masked, constants, learned);
    }

    private static @Nullable Constants constants(Settings settings, Layout layout, Storage storage) {
        String name = settings.mip().constants();
        return name == null
                ? null
                : StoredCalibration.read(storage, name).beside(layout.fields()).constantsFor(layout);
    }

    /** Plans for events that come one by one, so that each has only itself to estimate from. */
    public static Plan withoutSample(Settings settings, Layout layout, Storage storage) {
        if (!settings.detector().isDescribed()) {
            return new Plan(
                    settings,
                    preparation(settings, layout, storage),
                    settings.finder(),
                    null,
                    null,
                    constants(settings, layout, storage),
                    Measuring.NOTHING);
        }
        return of(settings, layout, storage, () -> {
            throw new UserError(
                    "one event cannot complete the detector's settings; include the detector.conf that align writes");
        });
    }

    private static Preparation preparation(Settings settings, Layout layout, Storage storage) {
        if (settings.seeksField()) {
            throw new UserError(
                    "field.direction = auto is for a point file of one helix; give the direction, such as [0, 0, 1]");
        }
        settings.requireDimension(layout.dimension());
        return Preparation.of(settings.input(), layout, storage);
    }

    public Layout layout() {
        return preparation.layout();
    }

    boolean calibrates() {
        return layout().has(Field.LAYER) && layout().has(Field.ENERGY);
    }

    /** Returns the detector, if the settings describe it. */
    public @Nullable Detector described() {
        return setup != null && setup.described() ? setup.detector() : null;
    }

    /** Returns the detector, if the layers are flat. */
    @Nullable
    Detector flat() {
        return setup == null ? null : setup.detector();
    }

    public double[] resolution() {
        return finder.resolutions(layout().dimension());
    }

    public Table<TrackRow> tracks() {
        return TrackRow.chosen(layout().dimension(), settings);
    }

    /** Returns the axes along which a hit can miss a track, which it cannot along the layers' normal. */
    int[] axesAcross() {
        double[] normal = settings.layers().unitNormal(layout().dimension());
        return IntStream.range(0, normal.length)
                .filter(axis -> Axes.isAcross(normal, axis))
                .toArray();
    }

    /** Returns the channels that are left out of calibration. */
    Mask mask() {
        Detector detector = described();
        return detector == null ? preparation.mask() : preparation.mask().withHot(detector);
    }
}
