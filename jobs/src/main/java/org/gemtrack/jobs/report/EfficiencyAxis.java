package org.gemtrack.jobs.report;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gemtrack.jobs.report.page.Attributes;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Efficiency;

/** An axis that is logarithmic in the inefficiency, so that 99% is as far from 99.9% as 90% is from 99%. */
final class EfficiencyAxis {
    private static final List<Double> TICKS =
            List.of(0.0, 50.0, 80.0, 90.0, 95.0, 98.0, 99.0, 99.5, 99.8, 99.9, 99.95, 99.98, 99.99, 99.999, 99.9999);

    private EfficiencyAxis() {}

    /** Adds a mark for each efficiency. The places along x are an array or a collection. */
    static Attributes add(Plot plot, String name, Object x, List<Efficiency> values) {
        if (values.isEmpty()) {
            return new Attributes();
        }
        DoubleSummaryStatistics heights = values.stream()
                .flatMapToDouble(each -> DoubleStream.of(height(each, each.low()), height(each, each.high())))
                .filter(Double::isFinite)
                .summaryStatistics();
        plot.set("yaxis.tickvals", Plot.column(TICKS, tick -> -Math.log10(1 - tick / 100)))
                .set(
                        "yaxis.ticktext",
                        TICKS.stream().map(tick -> Prose.number(tick, 6)).toList())
                // However close the values are, two ticks must show.
                .set(
                        "yaxis.autorangeoptions.include",
                        List.of(Math.max(0, heights.getMin() - 0.4), heights.getMax() + 0.4));
        return plot.add("scatter", name, x, Plot.column(values, each -> height(each, each.value())))
                .set("mode", "markers")
                .set(
                        "text",
                        values.stream()
                                .map(each -> Prose.number(100 * each.value(), 5) + "% of " + each.tests())
                                .toList())
                .set("hoverinfo", "x+text")
                .set(
                        "error_y.array",
                        Plot.column(values, each -> height(each, each.high()) - height(each, each.value())))
                .set(
                        "error_y.arrayminus",
                        Plot.column(values, each -> height(each, each.value()) - height(each, each.low())));
    }

    /** The axis never reaches 100%, so a sensor that missed nothing is drawn as if it had missed a tenth of a track. */
    private static double height(Efficiency of, double share) {
        return -Math.log10(Math.max(1 - share, 0.1 / of.tests()));
    }
}
