package org.gemtrack.jobs.report;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gemtrack.fit.TrackFinder;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Aligned;
import org.gemtrack.monitor.Watch;
import org.jspecify.annotations.Nullable;

/**
 * Puts together the report of a reconstruction.
 *
 * @param watch null if the input has no flat layers
 */
public record RunReport(
        Settings settings,
        TrackFinder finder,
        int dimension,
        List<Key.Part> key,
        Overview overview,
        LayerReport layers,
        @Nullable Watch<Key> watch,
        CalibrationReport calibration) {
    /** Takes the report as the alignment left it, which is empty if there was none. */
    public void addTo(Report report, List<String> warnings, Map<String, Double> seconds) {
        String unit = settings.lengthUnit();
        report.figure("events", overview.events());
        report.figure("tracks", overview.tracks());
        if (!settings.detector().hasResolutions()) {
            report.figure(
                    (settings.estimated().contains("fit.resolution") ? "estimated " : "") + "resolution (" + unit + ")",
                    Arrays.stream(finder.resolutions(dimension))
                            .mapToObj(sigma -> Aligned.number(sigma, 3))
                            .collect(Collectors.joining(" × ")));
        }
        warnings.forEach(warning -> report.attention("%s", warning));
        report.section(
                "Tracks",
                "The χ² probability is flat if the resolution is right and errors are Gaussian. Pads and strips make it lumpy.",
                overview.trackPlots());
        layers.addTo(report);

        if (watch != null) {
            new SensorReport(watch, unit).addTo(report);
        }
        calibration.addTo(report);
        report.section("Vertices", "The two segments of a kink count as one particle.", overview.vertexPlots());
        report.section(
                "Sample events",
                "The first with one track, with two, with three and with more. gemtrack fit --event draws any other.",
                overview.examplePlots(key, unit));
        var time = new Plot("time", "Time by step", "step", "seconds, summed over cores");
        time.add("bar", "", seconds.keySet(), seconds.values());
        report.section(
                "Time",
                "Preparing is the sampling and any alignment. Measuring fills the spectra and tests the layers.",
                List.of(time));
    }
}
