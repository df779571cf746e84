package org.gemtrack.jobs.reconstruct;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Supplier;
import org.gemtrack.align.Misplacement;
import org.gemtrack.align.Sampled;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Readout;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.text.Aligned;
import org.gemtrack.monitor.Quality;
import org.gemtrack.monitor.Verdict;
import org.gemtrack.monitor.Watch;

/** What a user must know before trusting a reconstruction. No advice names a setting that is already in force. */
final class Warnings {
    private final Plan plan;
    private final Summary summary;
    private final Quality quality;
    private final Verdict verdict;
    private final boolean aligned;
    private final List<String> all = new ArrayList<>();

    private Warnings(Plan plan, Summary summary, boolean aligned) {
        this.plan = plan;
        this.summary = summary;
        this.aligned = aligned;
        quality = summary.quality;
        Detector detector = plan.described();
        verdict = new Verdict(quality, summary.allRuns(), detector != null && detector.scatters());
    }

    /** Takes whether the job aligned the detector itself, and a sample that is read only if the tracks are poor. */
    static List<String> of(
            Plan plan, Summary summary, List<LayerRow> layers, boolean aligned, Supplier<List<RawEvent>> sample) {
        var warnings = new Warnings(plan, summary, aligned);
        boolean misplaced = warnings.ofCorrelations(sample);
        if (!misplaced) {
            warnings.ofResiduals();
        }
        warnings.ofTracks(misplaced);
        warnings.ofChi2(misplaced);
        warnings.ofFailures();
        warnings.ofShowers();
        warnings.ofLayers(layers);
        warnings.ofConstants();
        plan.preparation()
                .files()
                .forEach(file -> warnings.all.addAll(
                        file.warnings(summary.numbering, plan.settings().mip().fitting())));
        Watch<Key> watch = summary.watch();
        if (watch != null && !misplaced) {
            warnings.all.addAll(
                    DriftText.of(watch, plan.layout(), plan.settings().lengthUnit()));
            warnings.ofStrangers(watch);
        }
        return warnings.all;
    }

    @FormatMethod
    private void add(String format, Object... arguments) {
        all.add(String.format(Locale.ROOT, format, arguments));
    }

    private String alignAgain() {
        return plan.settings().detector().layers().isEmpty()
                ? "Run again with --align."
                : "The settings under detector.layers do not suit this input: run again without them, and with --align.";
    }

    private boolean ofCorrelations(Supplier<List<RawEvent>> sample) {
        Setup setup = plan.setup();
        boolean good = verdict.looksLinedUp(plan.settings().estimated().contains("fit.resolution"));
        if (aligned || setup == null || good) {
            return false;
        }
        Detector detector = setup.detector();
        var runs = new HashMap<Key, Integer>();
        List<Sampled> placed = sample.get().stream()
                .map(event -> {
                    Readout raw = plan.preparation().readout(event);
                    Readout moved = new Readout(detector.placeUsed(raw), raw.channels());
                    return new Sampled(
                            runs.computeIfAbsent(plan.layout().run(event.key()), unused -> runs.size()), moved);
                })
                .toList();
        Optional<Misplacement> worst = Misplacement.in(placed, detector.axes());
        worst.ifPresent(layer -> add(
                "The layers are correlated, but not lined up: layer %d is off by about %s %s. These tracks cannot be trusted. %s",
                layer.layer(),
                Aligned.number(layer.distance(), 2),
                plan.settings().lengthUnit(),
                alignAgain()));
        return worst.isPresent();
    }

    private void ofResiduals() {
        for (int axis : plan.axesAcross()) {
            verdict.shiftedLayer(axis)
                    .ifPresent(layer -> add(
                            "Layer %d looks misaligned in %s: its hits lie %s %s from tracks fitted without it. %s",
                            layer.getKey(),
                            Field.axis(axis),
                            Aligned.number(layer.getValue().residualMean(axis), 2),
                            plan.settings().lengthUnit(),
                            aligned ? "It may have moved within the input." : alignAgain()));
        }
    }

    private void ofTracks(boolean explained) {
        String advice = explained ? "" : " " + adviceOnLosses();
        if (summary.tracks() == 0) {
            add("No track was found.%s", advice);
        } else if (verdict.hasFewHitsOnTracks()) {
            add("Only %.2g%% of the hits are on tracks.%s", 100 * quality.hitsOnTracks(), advice);
        }
        if (verdict.hasManyTracksInOneLayer()) {
            add(
                    "%.0f%% of the tracks lie inside one layer, and so are probably large clusters.%s",
                    100 * quality.tracksInOneLayer(),
                    explained
                            ? ""
                            : plan.described() == null
                                    ? " Run again with --align, which joins the pixels of a cluster, or set fit.min-layers to 3."
                                    : " Set fit.min-layers to 3.");
        }
    }

    private String adviceOnLosses() {
        if (aligned) {
            return "The rest may be noise or showers, or particles that cross fewer layers than fit.min-layers.";
        }
        String settings = "Check the columns, fit.resolution and fit.min-hits.";
        return plan.setup() == null || plan.described() != null
                ? settings
                : settings + " If the run is raw, run again with --align.";
    }

    private void ofChi2(boolean explained) {
        verdict.doubtfulChi2()
                .ifPresent(chi2 -> add(
                        "χ²/ndf is %.2g, so the resolution is too %s: hits lie %.2g times as far from their tracks as it allows.%s",
                        chi2, chi2 > 1 ? "small" : "large", Math.sqrt(chi2), explained ? "" : " " + adviceOnErrors()));
    }

    private String adviceOnErrors() {
        if (plan.settings().detector().hasResolutions()) {
            return aligned ? "The errors of the tracks are off by as much." : alignAgain();
        }
        String resolution = plan.settings().estimated().contains("fit.resolution")
                ? "Give fit.resolution, with a value for each axis if they differ."
                : "Change fit.resolution, or set it to auto.";
        return aligned || plan.setup() == null
                ? resolution
                : resolution + " If tracks scatter or layers are misplaced, use --align.";
    }

    private void ofFailures() {
        Map<String, Long> statuses = summary.statuses();
        new TreeMap<>(
                        Map.of(
                                Outcome.INVALID, "see reason in events/",
                                Outcome.TOO_LARGE, "see input.max-hits",
                                Outcome.NOT_CONVERGED, "see fit.max-iterations",
                                Outcome.TRACK_LIMIT,
                                        "they have more tracks than fit.max-tracks or fit.paper allow, or take more than fit.max-work, or have too many clusters to search"))
                .forEach((outcome, advice) -> {
                    long count = statuses.getOrDefault(outcome.label(), 0L);
                    if (count > 0) {
                        add("Events with the status %s: %,d; %s.", outcome.label(), count, advice);
                    }
                });
    }

    private void ofShowers() {
        if (2 * summary.showers > summary.events()) {
            add(
                    "%.0f%% of the events hold a shower, and are left out of calibration and efficiencies, which need single particles.",
                    100.0 * summary.showers / summary.events());
        }
    }

    private void ofLayers(List<LayerRow> rows) {
        List<Integer> unreached = rows.stream()
                .filter(row -> row.efficiencies().unreached())
                .map(LayerRow::layer)
                .distinct()
                .sorted()
                .toList();
        if (!unreached.isEmpty()) {
            add(
                    "Particles seem to stop before layers %s, unless those are dead, so their efficiency is null in the runs where they do.",
                    unreached);
        }
    }

    private void ofConstants() {
        if (summary.uncalibrated > 0) {
            add(
                    "%,d hits are on channels without a constant, so their mips are null; see n_uncalibrated in events/.",
                    summary.uncalibrated);
        }
    }

    private void ofStrangers(Watch<Key> watch) {
        List<Integer> absent = plan.settings().detector().layers().stream()
                .filter(layer -> watch.detector().slot(layer) < 0
                        && !plan.settings().detector().leftOut().contains(layer))
                .toList();
        if (!absent.isEmpty()) {
            add(
                    "The settings of layers %s under detector.layers were not used, because no hit was seen in those.",
                    absent);
        }
        var strangers = new TreeSet<>(watch.strangers());
        strangers.removeAll(plan.settings().detector().leftOut());
        if (plan.described() != null && !strangers.isEmpty()) {
            add(
                    "The hits of layers %s were left out, because the detector has no such layers. Describe them under detector.layers, or name them in detector.left-out.",
                    strangers);
        }
    }
}
