package org.gemtrack.jobs.reconstruct;

import java.util.List;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.SpectrumFiller;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.EventReadings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.LayerSettings;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.monitor.LayerTests;
import org.gemtrack.monitor.Watch;
import org.gemtrack.refit.Tracked;
import org.jspecify.annotations.Nullable;

/** Adds one task's events to its layers' tallies and spectra. */
final class LayerMeter {
    private final Plan plan;
    private final LayerTests<Key> tests;
    private final @Nullable SpectrumFiller<Key> filler;
    private final @Nullable Watch<Key> watch;

    LayerMeter(Plan plan) {
        this.plan = plan;

        LayerSettings layers = plan.settings().layers();
        filler = plan.calibrates()
                ? new SpectrumFiller<>(
                        plan.settings().mip().filling(),
                        plan.mask(),
                        layers::thickness,
                        layers.unitNormal(plan.layout().dimension()),
                        plan.resolution(),
                        plan.flat(),
                        plan.described() != null)
                : null;
        Setup setup = plan.setup();
        watch = setup == null ? null : new Watch<>(setup.detector());

        tests = new LayerTests<>(
                plan.survey(),
                plan.flat(),
                layers.window(),
                filler != null && plan.layout().has(Field.CHANNEL)
                        ? filler
                        : (layer, u, v, side, tested, passed) -> {});
    }

    void add(Reconstructed done) {
        RawEvent event = done.input();
        Findings findings = done.row().findings();
        Hits raw = done.raw();
        if (findings == null || raw == null || event.size() == 0 || !raw.hasLayers() || findings.isShower()) {
            return;
        }
        Key run = plan.layout().run(event.key());
        List<Track> lines = LayerTests.lines(findings.result());
        Tracked tracked = done.tracked();

        if (watch != null && tracked != null) {
            watch.add(run, event.key().number(), raw, tracked);
        }
        if (filler != null) {
            filler.add(run, new EventReadings(event), raw, findings.hits(), findings.result(), lines);
        }
        tests.add(run, raw, lines, tracked);
    }

    /** Puts the tallies in a summary, and returns the spectra. */
    List<LayerSpectra<Key>> finish(Summary summary) {
        tests.forEachRun(summary::add);
        summary.add(watch);
        return filler == null ? List.of() : filler.spectra();
    }
}
