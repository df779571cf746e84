package org.gemtrack.jobs.reconstruct;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.gemtrack.jobs.calibrate.CalibrationReport;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.page.Report;
import org.gemtrack.jobs.report.SensorReport;
import org.gemtrack.jobs.text.Aligned;
import org.gemtrack.monitor.Watch;

/** Puts together the report of a reconstruction. */
final class RunReport {
    private RunReport() {}

    /** Takes the report as the alignment left it, which is empty if there was none. */
    static Report of(Report report, Plan plan, Summary summary, List<String> warnings) {
        Overview overview = summary.overview;
        String unit = plan.settings().lengthUnit();
        report.figure("events", summary.events());
        report.figure("tracks", summary.tracks());
        if (!plan.settings().detector().hasResolutions()) {
            report.figure(
                    (plan.settings().estimated().contains("fit.resolution") ? "estimated " : "") + "resolution (" + unit
                            + ")",
                    Arrays.stream(plan.resolution())
                            .mapToObj(sigma -> Aligned.number(sigma, 3))
                            .collect(Collectors.joining(" × ")));
        }
        warnings.forEach(warning -> report.attention("%s", warning));
        report.section(
                "Tracks",
                "The χ² probability is flat if the resolution is right and errors are Gaussian. Pads and strips make it lumpy.",
                overview.trackPlots());
        new LayerReport(summary.allRuns(), plan.axesAcross(), unit).addTo(report);
        Watch<Key> watch = summary.watch();
        if (watch != null) {
            new SensorReport(watch, unit).addTo(report);
        }
        CalibrationReport.addTo(report, summary.calibration());
        report.section("Vertices", "The two segments of a kink count as one particle.", overview.vertexPlots());
        report.section(
                "Sample events",
                "The first with one track, with two, with three and with more. gemtrack fit --event draws any other.",
                overview.examplePlots(plan.layout().key(), unit));
        return report;
    }
}
