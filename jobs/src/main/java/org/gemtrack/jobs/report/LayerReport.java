package org.gemtrack.jobs.report;

import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import org.gemtrack.detector.Efficiency;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.layer.LayerTally;
import org.gemtrack.monitor.Efficiencies;

/** The report's part on layers, with all runs together. */
public final class LayerReport {
    private static final int MOST_IN_MENU = 100;

    private final SortedMap<Integer, LayerTally> layers;
    private final SortedMap<Integer, Efficiencies> efficiencies;
    private final int[] axes;
    private final String unit;

    public LayerReport(
            SortedMap<Integer, LayerTally> layers,
            SortedMap<Integer, Efficiencies> efficiencies,
            int[] axes,
            String unit) {
        this.efficiencies = efficiencies;
        this.layers = layers;
        this.axes = axes;
        this.unit = unit;
    }

    public void addTo(Report report) {
        report.section(
                "Layers",
                "Each layer is tested with tracks fitted without it, in all runs together. Efficiencies have 68% Clopper–Pearson intervals.",
                List.of(efficiencies(), residuals(), distributions()));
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
        Plot plot = byLayer("efficiency", "Hit efficiency", "efficiency (%)")
                .set("scattermode", "group")
                .set("scattergap", 0.7);
        addEfficiency(plot, "all channels", Efficiencies::all);
        if (efficiencies.values().stream().anyMatch(layer -> !layer.all().equals(layer.live()))) {
            addEfficiency(plot, "without dead channels", Efficiencies::live);
        }
        return plot.set("legend", Map.of("orientation", "h", "y", 1, "yanchor", "bottom"));
    }

    private void addEfficiency(Plot plot, String name, Function<Efficiencies, Efficiency> which) {
        var probed = efficiencies.entrySet().stream()
                .filter(layer -> which.apply(layer.getValue()).tests() > 0)
                .toList();
        List<Efficiency> values =
                probed.stream().map(Map.Entry::getValue).map(which).toList();
        plot.points(
                        name,
                        probed,
                        Map.Entry::getKey,
                        layer -> 100 * which.apply(layer.getValue()).value())
                .set("error_y.array", Plot.column(values, each -> 100 * (each.high() - each.value())))
                .set("error_y.arrayminus", Plot.column(values, each -> 100 * (each.value() - each.low())));
    }

    private Plot residuals() {
        Plot plot = byLayer("residuals", "Mean residual, with its width as a bar", "hit − track (" + unit + ")")
                .set("scattermode", "group")
                .set("scattergap", 0.7)
                .set("yaxis.zeroline", true);
        for (int axis : axes) {
            plot.points(
                            Field.axis(axis),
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
                plot.add("scatter", Field.axis(axes[index]), counts.keySet(), counts.values())
                        .set("line.shape", "hvh")
                        .set("mode", "lines")
                        .colour(Plot.colour(index));
            }
        }
        return plot.menu(shown.stream().map(layer -> "layer " + layer.getKey()).toList());
    }
}
