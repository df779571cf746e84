package org.gemtrack.jobs.reconstruct;

import java.util.List;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.LayerSpectra;
import org.gemtrack.jobs.calibrate.SpectrumFiller;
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
    private final @Nullable SpectrumFiller filler;
    private final @Nullable Watch<Key> watch;

    LayerMeter(Plan plan) {
        this.plan = plan;
        Detector detector = plan.described();
        filler = plan.calibrates() ? new SpectrumFiller(plan.settings(), plan.resolution(), detector) : null;
        Setup setup = plan.setup();
        watch = setup == null ? null : new Watch<>(setup.detector());
        tests = new LayerTests<>(
                plan.survey(), detector, plan.settings().layers().window());
    }

    void add(RawEvent event, Fitter.Reconstructed done) {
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
            filler.add(run, event, findings.hits(), findings.result(), lines);
        }
    }

    /** Puts the tallies in a summary, and returns the spectra. */
    List<LayerSpectra> finish(Summary summary) {
        tests.forEachRun(summary::add);
        summary.add(watch);
        return filler == null
                ? List.of()
                : Stream.concat(filler.spectra().stream(), plan.mask().layers().stream())
                        .toList();
    }
}
