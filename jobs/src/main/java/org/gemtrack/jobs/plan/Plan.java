package org.gemtrack.jobs.plan;

import java.io.Serializable;
import java.util.List;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.gemtrack.align.MomentumFit;
import org.gemtrack.calibration.Constants;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.tables.TrackRow;
import org.gemtrack.survey.PadMap;
import org.gemtrack.survey.Showers;
import org.gemtrack.tracking.Setup;
import org.jspecify.annotations.Nullable;

/**
 * What every task of a reconstruction must agree on.
 *
 * @param pads where the sample shows channels to be
 * @param constants null unless they are to be applied
 */
public record Plan(
        Settings settings,
        Preparation preparation,
        Setup setup,
        PadMap pads,
        @Nullable Constants constants) implements Serializable {
    /** Plans to find an input's tracks. What the settings leave open is learned from its sample. */
    public static Plan of(Settings settings, Input input, Storage storage) {
        input.delay(settings.detector().delays());
        return of(settings, input.layout(), storage, input::survey);
    }

    /** Plans to find an input's tracks with a detector that was learned, and with settings that say the same. */
    public static Plan of(Settings settings, Conditions learned, Input input, Storage storage) {
        input.delay(settings.detector().delays());
        Preparation preparation = Preparation.of(settings, input.layout(), storage);
        Supplier<List<Readout>> sample = () -> preparation.readouts(input.survey());
        Setup setup = suited(() -> Setup.of(learned, settings.tracking(), settings.vertexFinder(), sample));
        return of(settings, preparation, setup, storage).placingPads(sample);
    }

    private static Plan of(Settings settings, Preparation preparation, Setup setup, Storage storage) {
        String name = settings.mip().constants();
        Layout layout = preparation.layout();
        Constants constants = name == null
                ? null
                : StoredCalibration.read(storage, name).beside(layout.fields()).constantsFor(layout);
        return new Plan(settings, preparation, setup, PadMap.NONE, constants);
    }

    private static Setup suited(Supplier<Setup> setup) {
        try {
            return setup.get();
        } catch (Setup.Unsuited e) {
            throw new UserError(
                    "the settings of the detector or of fit.search are for flat layers, but %s",
                    String.valueOf(e.getMessage()));
        }
    }

    /** The sample is asked for only if the settings leave something open. */
    public static Plan of(Settings settings, Layout layout, Storage storage, Supplier<List<RawEvent>> events) {
        Plan given = withoutSample(settings, layout, storage);
        if (!layout.has(Field.LAYER) && settings.estimated().isEmpty()) {
            return given;
        }
        Supplier<List<Readout>> sample = () -> given.preparation.readouts(events.get());
        Description description = given.detector().description();
        Setup setup = suited(() -> Setup.of(description, settings.tracking(), settings.vertexFinder(), sample));
        var present = new TreeSet<>(description.roles().leftOut());
        present.addAll(description.layers().keySet());
        setup.detector().sensors().forEach(sensor -> present.add(sensor.id()));
        settings.detector().requireLayers(present, DetectorSettings.UNDER_TEST, DetectorSettings.REFERENCE);
        setup = setup.with(given.setup.conditions().with(setup.detector()));
        if (description.lacksMomentum()) {
            setup = MomentumFit.applyTo(setup, sample.get());
        }
        if (description.findsHot() && given.calibrates() && layout.has(Field.CHANNEL)) {
            setup = setup.withoutHotPads(sample.get());
        }
        return given.with(setup, PadMap.NONE).placingPads(sample);
    }

    private Plan placingPads(Supplier<List<Readout>> sample) {
        settings.detector().requireRegions(detector());
        boolean needed = detector().isPlanar()
                && layout().has(Field.CHANNEL)
                && (calibrates() || !preparation.masks().isEmpty());
        PadMap places = needed ? PadMap.of(sample.get(), detector().axes()) : PadMap.NONE;
        return with(setup.with(places.locatingMasks(detector())), places);
    }

    /** Plans from the settings alone, so that each event has only itself to estimate from. */
    public static Plan withoutSample(Settings settings, Layout layout, Storage storage) {
        if (settings.seeksField()) {
            throw new UserError(
                    "field.direction = auto is for a point file of one helix; give the direction, such as [0, 0, 1]");
        }
        settings.requireDimension(layout.dimension());
        Preparation preparation = Preparation.of(settings, layout, storage);
        Description description = preparation.description(
                settings, storage, settings.detector().namesLayers() ? "a description of the detector" : null);
        Setup setup = Setup.ofPoints(description, settings.tracking(), settings.vertexFinder());
        return of(
                settings,
                preparation,
                setup.with(preparation.conditions(settings, storage, setup.detector())),
                storage);
    }

    /** Returns this plan for a job that also measures the layers: it tells showers, and works out crossings. */
    public Plan measuring(Input input) {
        if (settings.tables().contains(OptionalTable.CROSSINGS) && !detector().isPlanar()) {
            throw new UserError(
                    "crossings/ needs a layer column, and layers that are planes across x, y or z; see layers.normal");
        } else if (!layout().has(Field.LAYER)) {
            return this;
        }
        Supplier<List<Readout>> sample = () -> preparation.readouts(input.survey());
        return with(setup.measuring(new Showers(detector(), settings.detector().usualHits(), sample)), pads);
    }

    private Plan with(Setup other, PadMap places) {
        return new Plan(settings, preparation, other, places, constants);
    }

    public Layout layout() {
        return preparation.layout();
    }

    public int dimension() {
        return layout().dimension();
    }

    public String unit() {
        return settings.lengthUnit();
    }

    public Detector detector() {
        return setup.detector();
    }

    /** Returns the settings' finder, with nothing left to estimate if there was a sample. */
    public TrackFinder finder() {
        return setup.rules().finder();
    }

    /** Returns the search that runs, as {@code fit.search} names it. */
    public String search() {
        return Column.label(setup.rules().searchIn(detector()));
    }

    public boolean calibrates() {
        return layout().has(Field.LAYER) && layout().has(Field.ENERGY);
    }

    public Table<TrackRow> tracks() {
        return TrackRow.chosen(layout(), settings);
    }
}
