package org.gemtrack.jobs.reconstruct;

import java.util.List;
import java.util.stream.Stream;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.SpectrumFiller;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.EventReadings;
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
        Detector detector = plan.described();
        LayerSettings layers = plan.settings().layers();
        filler = plan.calibrates()
                ? new SpectrumFiller<>(
                        plan.settings().mip().filling(),
                        layers::thickness,
                        layers.unitNormal(plan.layout().dimension()),
                        plan.resolution(),
                        detector)
                : null;
        Setup setup = plan.setup();
        watch = setup == null ? null : new Watch<>(setup.detector());
        tests = new LayerTests<>(plan.survey(), detector, layers.window());
    }

    void add(Reconstructed done) {
        RawEvent event = done.input();
        Findings findings = done.row().findings();
        Hits raw = done.raw();
        if (findings == null || raw == null || event.size() == 0 || !raw.hasLayers()) {
            return;
        }
        Key run = plan.layout().run(event.key());
        List<Track> lines = LayerTests.lines(findings.result());
        Tracked tracked = done.tracked();
        tests.add(run, raw, lines, tracked);
        if (watch != null && tracked != null) {
            watch.add(run, event.key().number(), raw, tracked);
        }
        if (filler != null) {
            filler.add(run, new EventReadings(event), findings.hits(), findings.result(), lines);
        }
    }

    /** Puts the tallies in a summary, and returns the spectra. */
    List<LayerSpectra<Key>> finish(Summary summary) {
        tests.forEachRun(summary::add);
        summary.add(watch);
        return filler == null
                ? List.of()
                : Stream.concat(filler.spectra().stream(), plan.mask().<Key>layers().stream())
                        .toList();
    }
}
