package org.gemtrack.jobs.report.text;

import com.google.errorprone.annotations.FormatMethod;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.Misplacement;
import org.gemtrack.calibration.Constants;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.plan.StoredCalibration;
import org.gemtrack.jobs.results.LearnedDetector;
import org.gemtrack.jobs.results.RepeatedKeys;
import org.gemtrack.jobs.results.RunResult;
import org.gemtrack.jobs.results.Summary;
import org.gemtrack.jobs.tables.Outcome;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.monitor.LayerResult;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.monitor.Quality;
import org.gemtrack.monitor.Verdict;

/** What a user must know before trusting a reconstruction. No advice names a setting that is already in force. */
public final class Warnings {
    private final RunResult result;
    private final Plan plan;
    private final Summary summary;
    private final Quality quality;
    private final Verdict verdict;
    private final boolean aligned;
    private final List<String> all = new ArrayList<>();

    private Warnings(RunResult result) {
        this.result = result;
        plan = result.plan();
        summary = result.summary();
        aligned = result.learned() != null;
        quality = summary.monitor.quality();
        verdict = new Verdict(summary.monitor);
    }

    public static List<String> of(RunResult result, Storage storage) {
        var warnings = new Warnings(result);
        boolean misplaced = result.misplaced().isPresent();
        warnings.ofInput();
        warnings.ofKeys();
        warnings.ofLists();
        warnings.ofConstants(storage);
        boolean explained = misplaced || !result.following().mismatches().isEmpty();
        result.misplaced().ifPresent(warnings::ofMisplacement);
        if (!explained) {
            warnings.ofResiduals();
        }
        warnings.ofTracks(explained);
        warnings.ofChi2(explained);
        warnings.ofFailures();
        warnings.ofShowers();
        warnings.ofLayers();
        warnings.ofSensors();
        if (!misplaced) {
            warnings.ofDetector();
        }
        warnings.all.addAll(result.cuts());
        return warnings.all;
    }

    private void ofInput() {
        summary.unusable.ofAll(summary.events()).ifPresent(all::add);
        all.addAll(result.input().warnings());
        LearnedDetector learned = result.learned();
        if (learned != null) {
            all.addAll(new AlignmentText(learned.alignment(), plan.unit()).warnings());
        }
        plan.preparation()
                .files()
                .forEach(file -> all.addAll(
                        file.warnings(summary.numbering, plan.settings().mip().fitting())));
    }

    private void ofLists() {
        int layers = 1
                + Stream.concat(
                                plan.detector().sensors().stream().map(Sensor::id),
                                summary.monitor.strangers().stream())
                        .mapToInt(SensorId::number)
                        .max()
                        .orElse(Integer.MAX_VALUE - 1);
        plan.settings().listsByLayer().forEach((key, length) -> {
            if (length > Math.max(1, layers)) {
                add(
                        "%s has %d values, but the input's layers end at %d. If one has a decimal comma, as in 0,4, that made two values of it: write 0.4.",
                        key, length, layers - 1);
            }
        });
    }

    private void ofKeys() {
        RepeatedKeys repeated = result.repeated();
        if (repeated.count() > 0) {
            add(
                    "Repeated event keys: %,d, such as %s. Joins on them will mix events; add the columns that tell them apart to input.key.%s",
                    repeated.count(),
                    repeated.examples().get(0),
                    result.input().byFile().map(" "::concat).orElse(""));
        }
        result.input().joinedWarning(summary.joined).ifPresent(all::add);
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

    private void ofMisplacement(Misplacement worst) {
        add(
                "The layers are correlated, but not lined up: layer %s is off by about %s %s. These tracks cannot be trusted. %s",
                worst.layer(), Prose.number(worst.distance(), 2), plan.unit(), alignAgain());
    }

    private void ofResiduals() {
        for (int axis : IntStream.range(0, Field.AXES.size())
                .filter(plan.detector().axes()::isAcross)
                .toArray()) {
            verdict.shiftedLayer(axis)
                    .ifPresent(layer -> add(
                            "Layer %s looks misaligned in %s: its hits lie %s %s from tracks fitted without it. %s",
                            layer.getKey(),
                            Field.axis(axis),
                            Prose.number(layer.getValue().mean(axis), 2),
                            plan.unit(),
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
                            : plan.detector().sensors().stream().noneMatch(sensor -> sensor.hasPitch())
                                    ? " Run again with --align, which joins the pixels of a cluster, or set fit.min-layers to 3."
                                    : " Set fit.min-layers to 3.");
        }
    }

    private String adviceOnLosses() {
        if (aligned) {
            return "The rest may be noise or showers, or particles that cross fewer layers than fit.min-layers.";
        }
        String settings = "Check the columns, fit.resolution and fit.min-hits.";
        return !plan.detector().isPlanar() || plan.detector().description().needsPlanes()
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
        return aligned || !plan.detector().isPlanar()
                ? resolution
                : resolution + " If tracks scatter or layers are misplaced, use --align.";
    }

    private void ofFailures() {

        ofStatus(Outcome.NOT_CONVERGED, "see fit.max-iterations");
        ofStatus(
                Outcome.TRACK_LIMIT,
                "they have more tracks than fit.max-tracks or fit.paper allow, or take more than fit.max-work");
        ofStatus(Outcome.TOO_LARGE, "see input.max-hits");
        ofStatus(Outcome.INVALID, "see reason in events/");
    }

    private void ofStatus(Outcome outcome, String advice) {
        if (summary.events(outcome) > 0) {
            add("Events with the status %s: %,d; %s.", outcome.label(), summary.events(outcome), advice);
        }
    }

    private void ofShowers() {
        if (2 * summary.showers > summary.events()) {
            add(
                    "%.0f%% of the events hold a shower, and are left out of calibration and efficiencies, which need single particles.",
                    100.0 * summary.showers / summary.events());
        }
    }

    private void ofLayers() {
        if (plan.settings().input().selectHits() != null
                && result.layers().stream().anyMatch(layer -> layer.all().tests() > 0)) {
            add(
                    "The efficiencies are those of hits that pass input.select-hits, since any other counts as a miss. To test only a part of a sensor, give its roi under detector.layers instead.");
        }
        List<SensorId> unreached = result.layers().stream()
                .filter(layer -> layer.failure() == LayerResult.Failure.UNREACHED)
                .map(LayerResult::layer)
                .distinct()
                .sorted()
                .toList();
        if (!unreached.isEmpty()) {
            add(
                    "Particles seem to stop before layers %s, unless those are dead, so their efficiency is null in the runs where they do.",
                    unreached);
        }
    }

    private void ofSensors() {
        SensorText.of(result).forEach(sensor -> all.addAll(sensor.warnings(aligned)));
        summary.monitor
                .repeats()
                .forEach((layer, hits) -> add(
                        "Layer %s has %,d hits that lie exactly on another of their event, so its pixels seem to be read twice. A cluster's size and charge count each once, with its larger signal.",
                        layer, hits));
        all.addAll(CalibrationText.warnings(summary.calibration));
    }

    private void ofConstants(Storage storage) {
        String name = plan.settings().mip().constants();
        if (name != null) {
            all.addAll(StoredCalibration.read(storage, name)
                    .warningsFor(plan.settings().spectrumSettings(plan.dimension())));
        }
        Constants constants = plan.constants();
        List<String> unknown = summary.timeline.totals().keySet().stream()
                .filter(run -> constants != null && constants.lacks(run))
                .map(SensorText::name)
                .toList();
        if (!unknown.isEmpty()) {
            add(
                    "The constants have no gain for runs %s. Each has that of the last run before it that they know, or else of their first.",
                    Prose.some(unknown));
        }
        if (summary.uncalibrated > 0) {
            add(
                    "%,d hits are on channels without a constant, so their mips are null; see n_uncalibrated in events/.",
                    summary.uncalibrated);
        }
    }

    private void ofDetector() {
        Monitor monitor = summary.monitor;
        all.addAll(new HistoryText(plan, summary.timeline).warnings(result.following()));
        all.addAll(CalibrationText.changes(
                summary.calibration, plan.detector().description().roles().underTest()));
        List<SensorId> absent = plan.settings().detector().layers().stream()
                .filter(layer -> monitor.detector().slot(layer) < 0
                        && !plan.settings().detector().leftOut().contains(layer))
                .toList();
        if (!absent.isEmpty()) {
            add(
                    "The settings of layers %s under detector.layers were not used, because no hit was seen in those.",
                    absent);
        }
        var strangers = new TreeSet<>(monitor.strangers());
        strangers.removeAll(plan.settings().detector().leftOut());
        if (!strangers.isEmpty()) {
            add(
                    "The hits of layers %s were left out, because the detector has no such layers. Describe them under detector.layers, or name them in detector.left-out.",
                    strangers);
        }
    }
}
