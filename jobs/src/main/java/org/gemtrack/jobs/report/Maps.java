package org.gemtrack.jobs.report;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Counts;
import org.gemtrack.jobs.report.page.Attributes;
import org.gemtrack.jobs.report.page.Plot;

/** Draws histograms. */
final class Maps {
    private Maps() {}

    /** A bin's value; NaN leaves it blank. */
    interface Value {
        double at(int column, int row);
    }

    static Attributes add(Plot plot, Counts bins, Value value, String title) {
        List<List<Float>> rows = IntStream.range(0, bins.rows())
                .mapToObj(row -> IntStream.range(0, bins.columns())
                        .mapToDouble(column -> value.at(column, row))
                        .mapToObj(each -> Double.isNaN(each) ? null : Float.valueOf((float) each))
                        .toList())
                .toList();
        return plot.add("heatmap", "", middles(bins, 0), middles(bins, 1))
                .set("z", rows)
                .set("colorscale", "Viridis")
                .set("colorbar.title.text", title)
                .set("colorbar.thickness", 12);
    }

    /** Draws a histogram of one row. */
    static Attributes addLine(Plot plot, Counts bins, IntToDoubleFunction value) {
        return plot.add(
                        "scatter",
                        "",
                        middles(bins, 0),
                        IntStream.range(0, bins.columns()).mapToDouble(value).toArray())
                .set("mode", "lines")
                .set("line.shape", "hvh")
                .colour(Plot.colour(0));
    }

    private static double[] middles(Counts bins, int axis) {
        return IntStream.range(0, axis == 0 ? bins.columns() : bins.rows())
                .mapToDouble(
                        bin -> bins.low().at(axis) + (bin + 0.5) * bins.bin().at(axis))
                .toArray();
    }
}
