package org.gemtrack.jobs.reconstruct;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.page.Plot;
import org.gemtrack.jobs.page.Report;
import org.gemtrack.jobs.text.Aligned;
import org.gemtrack.layer.LayerSurvey;
import org.gemtrack.layer.LayerTally;

/** The report's part on layers, with all runs together. */
final class LayerReport {
    private static final int MOST_IN_MENU = 100;

    /** A mean residual beyond this share of the residuals' width, and five times its error, is a misalignment. */
    private static final double SHIFTED = 0.3;

    private final SortedMap<Integer, LayerTally> layers = new TreeMap<>();
    private final int[] axes;
    private final String unit;

    LayerReport(List<LayerRow> rows, LayerSurvey survey, String unit) {
        this.unit = unit;
        rows.forEach(row -> layers.merge(row.layer(), row.tally().copy(), LayerTally::add));
        axes = IntStream.range(0, Field.AXES.size()).filter(survey::isAcross).toArray();
    }

    void addTo(Report report) {
        for (int axis : axes) {
            // One layer's shift pulls the tracks, and so shows in the others too.
            measured().stream()
                    .filter(layer -> shift(layer.getValue(), axis)
                            > Math.max(
                                    SHIFTED,
                                    5 / Math.sqrt((double) layer.getValue().residuals())))
                    .max(Comparator.comparingDouble(layer -> shift(layer.getValue(), axis)))
                    .ifPresent(layer -> report.attention(
                            "Layer %d looks misaligned in %s: its hits lie %s %s from tracks fitted without it. Correct it with input.offsets.%2$s, and look again.",
                            layer.getKey(),
                            TrackRow.axis(axis),
                            Aligned.number(layer.getValue().residualMean(axis), 2),
                            unit));
        }
        report.section(
                "Layers",
                "Each layer is tested with tracks fitted without it, in all runs together. Efficiencies have 68% Clopper–Pearson intervals.",
                List.of(efficiencies(), residuals(), distributions()));
    }

    private static double shift(LayerTally tally, int axis) {
        return Math.abs(tally.residualMean(axis)) / tally.residualWidth(axis);
    }

    private List<Map.Entry<Integer, LayerTally>> measured() {
        return layers.entrySet().stream()
                .filter(layer -> layer.getValue().residuals() > 1)
                .toList();
    }

    private Plot byLayer(String id, String title, String yTitle) {
        return new Plot(id, title, "layer", yTitle).set("xaxis.dtick", 1 + layers.size() / 20);
    }

    private Plot efficiencies() {
        Plot plot = byLayer("efficiency", "Hit efficiency", "efficiency (%)");
        var probed = layers.entrySet().stream()
                .filter(layer -> layer.getValue().probes() > 0)
                .toList();
        List<LayerTally> tallies = probed.stream().map(Map.Entry::getValue).toList();
        plot.points(
                        "",
                        probed,
                        Map.Entry::getKey,
                        layer -> 100 * layer.getValue().efficiency())
                .set(
                        "error_y.array",
                        Plot.column(tallies, tally -> 100 * (tally.efficiencyHigh() - tally.efficiency())))
                .set(
                        "error_y.arrayminus",
                        Plot.column(tallies, tally -> 100 * (tally.efficiency() - tally.efficiencyLow())));
        return plot;
    }

    private Plot residuals() {
        Plot plot = byLayer("residuals", "Mean residual, with its width as a bar", "hit − track (" + unit + ")")
                .set("scattermode", "group")
                .set("scattergap", 0.7)
                .set("yaxis.zeroline", true);
        for (int axis : axes) {
            plot.points(
                            TrackRow.axis(axis),
                            measured(),
                            Map.Entry::getKey,
                            layer -> layer.getValue().residualMean(axis))
                    .set(
                            "error_y.array",
                            Plot.column(measured(), layer -> layer.getValue().residualWidth(axis)));
        }
        return plot.set("showlegend", true);
    }

    private Plot distributions() {
        Plot plot = new Plot("residual-distributions", "Residuals of one layer", "hit − track (" + unit + ")", "hits")
                .set("showlegend", true);
        var shown = measured().stream().limit(MOST_IN_MENU).toList();
        for (Map.Entry<Integer, LayerTally> layer : shown) {
            for (int index = 0; index < axes.length; index++) {
                SortedMap<Double, Long> counts = layer.getValue().residualHistogram(axes[index]);
                plot.add("scatter", TrackRow.axis(axes[index]), counts.keySet(), counts.values())
                        .set("line.shape", "hvh")
                        .set("mode", "lines")
                        .colour(Plot.colour(index));
            }
        }
        return plot.menu(shown.stream().map(layer -> "layer " + layer.getKey()).toList());
    }
}
