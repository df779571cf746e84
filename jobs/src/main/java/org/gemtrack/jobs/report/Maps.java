package org.gemtrack.jobs.report;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.jobs.report.page.Attributes;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.stats.Histogram;

/** Draws histograms. */
final class Maps {
    private Maps() {}

    /** A bin's value; NaN leaves it blank. */
    interface Value {
        double at(int column, int row);
    }

    static Attributes add(Plot plot, Histogram bins, Value value, String title) {
        List<List<Float>> rows = IntStream.range(0, bins.rows().count())
                .mapToObj(row -> IntStream.range(0, bins.columns().count())
                        .mapToDouble(column -> value.at(column, row))
                        .mapToObj(each -> Double.isNaN(each) ? null : Float.valueOf((float) each))
                        .toList())
                .toList();
        return plot.add("heatmap", "", middles(bins.columns()), middles(bins.rows()))
                .set("z", rows)
                .set("colorscale", "Viridis")
                .set("colorbar.title.text", title)
                .set("colorbar.thickness", 12);
    }

    /** Draws a histogram of one row. */
    static Attributes addLine(Plot plot, Histogram bins, IntToDoubleFunction value) {
        double[] values =
                IntStream.range(0, bins.columns().count()).mapToDouble(value).toArray();
        return plot.add("scatter", "", middles(bins.columns()), values)
                .set("mode", "lines")
                .set("line.shape", "hvh")
                .colour(Plot.colour(0));
    }

    private static double[] middles(Histogram.Bins bins) {
        return IntStream.range(0, bins.count()).mapToDouble(bins::middle).toArray();
    }
}
