package org.gemtrack.jobs.reconstruct;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.fit.Status;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.LayerSpectra;
import org.gemtrack.jobs.calibrate.SpectrumFiller;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.layer.LayerProbe;
import org.gemtrack.layer.LayerSurvey;
import org.gemtrack.layer.LayerTally;
import org.gemtrack.monitor.Watch;
import org.gemtrack.refit.Crossing;
import org.gemtrack.refit.Tracked;
import org.gemtrack.refit.Widths;
import org.gemtrack.shape.Line;
import org.jspecify.annotations.Nullable;

/** Adds one task's events to its layers' tallies and spectra. */
final class LayerMeter {
    private final Plan plan;
    private final Map<Key, Run> runs = new HashMap<>();
    private final @Nullable SpectrumFiller filler;
    private final @Nullable Watch<Key> watch;
    private final List<double[]> widths;
    private final List<Track> lines = new ArrayList<>();

    /** That of the last event. */
    private @Nullable Run run;

    /** A run's tallies are those of a probe, or else by slot of a detector that is described. */
    private record Run(Key key, @Nullable LayerProbe probe, List<LayerTally> slots) {}

    LayerMeter(Plan plan) {
        this.plan = plan;
        Detector detector = plan.described();
        filler = plan.calibrates() ? new SpectrumFiller(plan.settings(), plan.resolution(), detector) : null;
        Setup setup = plan.setup();
        watch = setup == null ? null : new Watch<>(setup.detector());
        widths = detector == null ? List.of() : Widths.ofResiduals(detector);
    }

    void add(RawEvent event, Fitter.Reconstructed done) {
        Findings findings = done.row().findings();
        Hits raw = done.raw();
        if (findings == null || raw == null || event.size() == 0 || !raw.hasLayers()) {
            return;
        }
        Run its = runOf(plan.layout().run(event.key()));
        lines.clear();
        for (Track track : findings.result().tracks()) {
            if (findings.result().status() == Status.OK && track.shape().equals(Line.FIT.label())) {
                lines.add(track);
            }
        }
        Tracked tracked = done.tracked();
        if (its.probe != null) {
            its.probe.add(raw, lines);
        } else if (tracked != null) {
            tracked.forEachTest(crossing -> {
                Crossing.Match match = crossing.match();
                its.slots.get(crossing.slot()).addTest(match == null ? null : match.residual());
            });
        }
        if (watch != null && tracked != null) {
            watch.add(its.key, event.key().number(), raw, tracked);
        }
        if (filler != null) {
            filler.add(event, findings.hits(), findings.result(), lines);
        }
    }

    private Run runOf(Key key) {
        if (run == null || !run.key.equals(key)) {
            LayerSurvey survey = plan.survey();
            double window = plan.settings().layers().window();
            run = runs.computeIfAbsent(
                    key,
                    unused -> new Run(
                            key,
                            survey == null ? null : survey.probe(),
                            widths.stream()
                                    .map(width -> LayerTally.of(width, window))
                                    .toList()));
            if (filler != null) {
                filler.startRun(key);
            }
        }
        return run;
    }

    /** Puts the tallies in a summary, and returns the spectra. */
    List<LayerSpectra> finish(Summary summary) {
        Detector detector = plan.described();
        for (Run each : runs.values()) {
            Map<Integer, LayerTally> layers = each.probe == null ? new HashMap<>() : each.probe.tallies();
            for (int slot = 0; detector != null && slot < detector.size(); slot++) {
                layers.put(detector.sensor(slot).layer(), each.slots.get(slot));
            }
            summary.add(each.key, layers);
        }
        summary.add(watch);
        return filler == null
                ? List.of()
                : Stream.concat(filler.spectra().stream(), plan.mask().layers().stream())
                        .toList();
    }
}
