package org.gemtrack.jobs.report;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Comparison;
import org.gemtrack.detector.Counts;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.report.page.Plot;

/** The report's part on the alignment: the placements, and what the sample looks like before and after. */
public record AlignmentReport(Alignment alignment, AlignmentText text, String unit) {
    public void addTo(Report report) {
        report.section(page -> {
            page.heading("Alignment")
                    .paragraph(String.format(
                            Locale.ROOT,
                            "It was learned from %,d tracks. A value without an error was given, or is assumed as said below.",
                            alignment.tracks()))
                    .table(text.places(true))
                    .table(text.sensors(true));
            text.assumptions().forEach(page::paragraph);
        });
        report.section(
                "Before and after",
                "A correlation has every cluster of a layer against every one of its neighbour in the same event. Particles make a"
                        + " line, which the alignment moves onto the diagonal of a beam along the normal. Residuals are those of"
                        + " the same tracks in both plots, fitted without the layer.",
                List.of(
                        correlations("before", Comparison::before),
                        correlations("after", Comparison::after),
                        residuals("before", Comparison::before),
                        residuals("after", Comparison::after)));
    }

    private Plot correlations(String when, Function<Comparison, Comparison.View> view) {
        var plot = new Plot(
                "correlations-" + when, "Correlation " + when, "neighbour (" + unit + ")", "layer (" + unit + ")");
        for (Comparison comparison : alignment.comparisons()) {
            Counts counts = view.apply(comparison).correlation();
            Maps.add(plot, counts, (column, row) -> counts.at(column, row), "pairs");
        }
        return plot.menu(names(comparison -> " against layer " + comparison.neighbour()));
    }

    private Plot residuals(String when, Function<Comparison, Comparison.View> view) {
        var plot = new Plot("residuals-" + when, "Residuals " + when, "cluster − track (" + unit + ")", "clusters");
        for (Comparison comparison : alignment.comparisons()) {
            Counts counts = view.apply(comparison).residuals();
            Maps.addLine(plot, counts, column -> counts.at(column, 0));
        }
        return plot.menu(names(comparison -> ""));
    }

    private List<String> names(Function<Comparison, String> suffix) {
        return alignment.comparisons().stream()
                .map(each -> Field.AXES.get(each.axis()).label() + " of layer " + each.layer() + suffix.apply(each))
                .toList();
    }
}
