package org.gemtrack.jobs.reconstruct;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gemtrack.jobs.calibrate.CalibrationReport;
import org.gemtrack.jobs.page.Report;
import org.gemtrack.jobs.text.Aligned;
import org.gemtrack.layer.LayerSurvey;

/** Puts together the report of a reconstruction. */
final class RunReport {
    /** Residuals' widths, in resolutions, between which the resolution is believed. Pads give less than 1. */
    private static final double NARROW = 0.5, WIDE = 1.25;

    private RunReport() {}

    static Report of(Plan plan, Summary summary, List<String> warnings) {
        var report = new Report();
        Overview overview = summary.overview;
        String unit = plan.settings().lengthUnit();
        report.figure("events", summary.events());
        report.figure("tracks", summary.tracks());
        report.figure(
                (plan.settings().estimated().contains("fit.resolution") ? "estimated " : "") + "resolution (" + unit
                        + ")",
                Arrays.stream(plan.resolution())
                        .mapToObj(sigma -> Aligned.number(sigma, 3))
                        .collect(Collectors.joining(" × ")));
        if (!warnings.isEmpty()) {
            report.attention("%s", Report.some(warnings));
        }
        reportFailures(report, summary);
        double width = overview.residualWidth();
        if (width < NARROW || width > WIDE) {
            report.attention(
                    "χ² says that the resolution is too %s: hits lie %.2g times as far from their tracks as it allows. Change fit.resolution, or set it to auto.",
                    width > 1 ? "small" : "large", width);
        }
        report.section(
                "Tracks",
                "The χ² probability is flat if the resolution is right and errors are Gaussian. Pads and strips make it lumpy.",
                overview.trackPlots());
        LayerSurvey survey = plan.survey();
        if (survey != null) {
            new LayerReport(summary.layers(), survey, unit).addTo(report);
        }
        CalibrationReport.addTo(report, summary.calibration());
        report.section("Vertices", "The two segments of a kink count as one particle.", overview.vertexPlots());
        report.section(
                "Sample events",
                "The first with one track, with two, with three and with more. gemtrack fit --event draws any other.",
                overview.examplePlots(plan.layout().key(), unit));
        return report;
    }

    private static void reportFailures(Report report, Summary summary) {
        Map<String, Long> statuses = summary.statuses();
        Map.of(
                        Outcome.INVALID, "see reason in events/",
                        Outcome.TOO_LARGE, "see input.max-hits",
                        Outcome.NOT_CONVERGED, "see fit.max-iterations",
                        Outcome.TRACK_LIMIT, "see fit.max-tracks and fit.paper")
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .forEach(failure -> {
                    long count = statuses.getOrDefault(failure.getKey().label(), 0L);
                    if (count > 0) {
                        report.attention(
                                "Events with the status %s: %,d; %s.",
                                failure.getKey().label(), count, failure.getValue());
                    }
                });
        if (summary.tracks() == 0) {
            report.attention("No track was found. Check the columns, fit.resolution and fit.min-hits.");
        }
    }
}
