package org.gemtrack.jobs.report;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.monitor.LayerResult;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.stats.Histogram;

/** The report's part on layers, with all runs together. */
public final class LayerReport {
    private static final int MOST_IN_MENU = 100;

    private final Collection<LayerResult> layers;
    private final int[] axes;
    private final Set<Integer> underTest;
    private final String unit;

    LayerReport(List<LayerResult> runs, Detector detector, String unit) {
        Axes directions = detector.axes();
        underTest = detector.description().roles().underTest();
        layers = LayerResult.overRuns(runs);
        axes = IntStream.range(0, directions.dimension())
                .filter(directions::isAcross)
                .toArray();
        this.unit = unit;
    }

    public void addTo(Report report) {
        report.section(
                "Layers",
                "Each layer is tested with tracks fitted without it, in all runs together. Efficiencies have 68% Clopper–Pearson intervals.",
                List.of(efficiencies(), residuals(), distributions()));
    }

    private List<LayerResult> measured() {
        return layers.stream().filter(layer -> layer.residuals().count() > 1).toList();
    }

    private Plot byLayer(String id, String title, String yTitle) {
        return new Plot(id, title, "layer", yTitle).set("xaxis.dtick", 1 + layers.size() / 20);
    }

    private Plot efficiencies() {
        Plot plot = byLayer("efficiency", "Hit efficiency", "efficiency (%)")
                .set("scattermode", "group")
                .set("scattergap", 0.7);
        addEfficiency(plot, "all channels", LayerResult::all);
        if (layers.stream().anyMatch(layer -> !layer.all().equals(layer.live()))) {
            addEfficiency(plot, "without dead channels", LayerResult::live);
        }
        return plot.set("legend", Map.of("orientation", "h", "y", 1, "yanchor", "bottom"));
    }

    private void addEfficiency(Plot plot, String name, Function<LayerResult, Efficiency> which) {
        var probed =
                layers.stream().filter(layer -> which.apply(layer).tests() > 0).toList();
        EfficiencyAxis.add(
                plot,
                name,
                Plot.column(probed, layer -> StripSide.drawn(layer.layer())),
                probed.stream().map(which).toList());
    }

    private Plot residuals() {
        Plot plot = byLayer("residuals", "Mean residual, with its width as a bar", "hit − track (" + unit + ")")
                .set("scattermode", "group")
                .set("scattergap", 0.7)
                .set("yaxis.zeroline", true);
        for (int axis : axes) {
            ToDoubleFunction<LayerResult> mean = layer -> layer.residuals().mean(axis);
            double[] widths = Plot.column(measured(), layer -> layer.residuals().width(axis));
            plot.points(Field.axis(axis), measured(), layer -> StripSide.drawn(layer.layer()), mean)
                    .set("error_y.array", widths);
        }
        return plot.set("showlegend", true);
    }

    private Plot distributions() {
        Plot plot = new Plot("residual-distributions", "Residuals of one layer", "hit − track (" + unit + ")", "hits")
                .set("showlegend", true);
        var shown = measured().stream().limit(MOST_IN_MENU).toList();
        for (LayerResult layer : shown) {
            for (int index = 0; index < axes.length; index++) {
                Histogram counts = layer.residuals().histogram(axes[index]);
                Maps.addLine(plot, counts, bin -> counts.at(bin, 0))
                        .set("name", Field.axis(axes[index]))
                        .colour(Plot.colour(index));
            }
        }
        return plot.menu(
                shown.stream().map(layer -> "layer " + layer.layer()).toList(),
                IntStream.range(0, shown.size())
                        .filter(k -> StripSide.isAmong(shown.get(k).layer(), underTest))
                        .findFirst()
                        .orElse(0));
    }
}
