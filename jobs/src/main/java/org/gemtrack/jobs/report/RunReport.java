package org.gemtrack.jobs.report;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.report.text.HistoryText;
import org.gemtrack.jobs.report.text.SensorText;
import org.gemtrack.jobs.results.RunResult;
import org.gemtrack.jobs.results.RunTables;
import org.gemtrack.jobs.results.Summary;
import org.gemtrack.jobs.text.Prose;

/** Puts together the report of a reconstruction. */
public record RunReport(RunResult result, RunTables tables) {
    public void write(OutputFolder output, List<String> warnings) throws IOException {
        Summary summary = result.summary();
        Axes axes = result.plan().detector().axes();
        String unit = result.settings().lengthUnit();
        var tracks = new TrackReport(summary.overview, result.plan().search());
        var report = new Report();
        addFigures(report, unit);
        warnings.forEach(warning -> report.attention("%s", warning));
        new TimelineReport(tables, unit).addTo(report, new HistoryText(result.plan(), summary.timeline).notes());
        SensorText.of(result).forEach(sensor -> new UnderTestReport(sensor).addTo(report));
        Optional.ofNullable(result.learned()).ifPresent(learned -> new AlignmentReport(learned).addTo(report));
        tracks.addTracks(report);
        new TimeReport(summary.times, result.plan().detector()).addTo(report);
        new LayerReport(result.layers(), result.plan().detector(), unit).addTo(report);
        new SensorReport(summary.monitor, unit).addTo(report);
        new CalibrationReport(summary.calibration, axes.normal()).addTo(report);
        tracks.addVertices(report);
        tracks.addExamples(report, result.plan().layout().key(), unit);
        addTime(report, summary.timing.seconds());
        report.write(
                output, result.input().origin().shown(output), result.settings().all());
    }

    private void addFigures(Report report, String unit) {
        report.figure("events", result.summary().events());
        report.figure("tracks", result.summary().tracks());
        if (!result.settings().detector().hasResolutions()
                && result.summary().unusable.ofAll(result.summary().events()).isEmpty()) {
            report.figure(
                    (result.settings().estimated().contains("fit.resolution") ? "estimated " : "") + "resolution ("
                            + unit + ")",
                    Arrays.stream(result.plan()
                                    .finder()
                                    .resolutions(result.plan().dimension()))
                            .mapToObj(sigma -> Prose.number(sigma, 3))
                            .collect(Collectors.joining(" × ")));
        }
    }

    private static void addTime(Report report, Map<String, Double> seconds) {
        var time = new Plot("time", "Time by step", "step", "seconds, summed over cores");
        time.add("bar", "", seconds.keySet(), seconds.values());
        report.section(
                "Time",
                "Preparing is the sampling and any alignment. Measuring fills the spectra and the layers' sums.",
                List.of(time));
    }
}
