package org.gemtrack.jobs.report;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.gemtrack.align.BeforeAndAfter;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.report.text.AlignmentText;
import org.gemtrack.jobs.results.LearnedDetector;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.stats.Histogram;

/** The report's part on the alignment: the placements, and what the sample looks like before and after. */
public record AlignmentReport(LearnedDetector learned) {
    private String unit() {
        return learned.settings().lengthUnit();
    }

    /** Writes the whole report of an alignment, given what its sample says of the sensors. */
    public void write(OutputFolder output, List<String> inputs, Monitor sample, List<String> warnings)
            throws IOException {
        var report = new Report();
        report.figure("sampled events", learned.sample().size());
        report.figure("tracks used", learned.alignment().tracks());
        warnings.forEach(warning -> report.attention("%s", warning));
        addTo(report);
        new SensorReport(sample, unit()).addTo(report);
        report.write(output, inputs, learned.settings().all());
    }

    void addTo(Report report) {
        if (learned.alignment().tracks() == 0) {
            return;
        }
        var text = new AlignmentText(learned.alignment(), unit());
        report.section(page -> {
            page.heading("Alignment")
                    .paragraph(String.format(
                            Locale.ROOT,
                            "It was learned from %,d tracks. A value without an error was given, or is assumed as said below.",
                            learned.alignment().tracks()))
                    .table(text.places(true))
                    .table(text.sensors(true));
            text.beam().ifPresent(page::paragraph);
            text.assumptions().forEach(page::paragraph);
        });
        report.section(
                "Before and after",
                "A correlation has every cluster of a layer against every one of its neighbour in the same event. Particles make a"
                        + " line, which the alignment moves onto the diagonal of a beam along the normal. Residuals are those of"
                        + " the same tracks in both plots, fitted without the layer.",
                List.of(
                        correlations("before", BeforeAndAfter::before),
                        correlations("after", BeforeAndAfter::after),
                        residuals("before", BeforeAndAfter::before),
                        residuals("after", BeforeAndAfter::after)));
    }

    private Plot correlations(String when, Function<BeforeAndAfter, BeforeAndAfter.View> view) {
        var plot = new Plot(
                "correlations-" + when, "Correlation " + when, "neighbour (" + unit() + ")", "layer (" + unit() + ")");
        for (BeforeAndAfter comparison : learned.alignment().comparisons()) {
            Histogram counts = view.apply(comparison).correlation();
            Maps.add(plot, counts, (column, row) -> counts.at(column, row), "pairs");
        }
        return plot.menu(names(comparison -> " against layer " + comparison.neighbour()));
    }

    private Plot residuals(String when, Function<BeforeAndAfter, BeforeAndAfter.View> view) {
        var plot = new Plot("residuals-" + when, "Residuals " + when, "cluster − track (" + unit() + ")", "clusters");
        for (BeforeAndAfter comparison : learned.alignment().comparisons()) {
            Histogram counts = view.apply(comparison).residuals();
            Maps.addLine(plot, counts, column -> counts.at(column, 0));
        }
        return plot.menu(names(comparison -> ""));
    }

    private List<String> names(Function<BeforeAndAfter, String> suffix) {
        return learned.alignment().comparisons().stream()
                .map(each -> Field.AXES.get(each.axis()).label() + " of layer " + each.layer() + suffix.apply(each))
                .toList();
    }
}
