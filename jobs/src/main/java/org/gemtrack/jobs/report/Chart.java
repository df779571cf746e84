package org.gemtrack.jobs.report;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.text.Prose;

/** One result of a study: a figure for each of some fits, at each value of what is varied. */
public final class Chart {
    private final String name;
    private final String xTitle;
    private final double[] xs;
    private final Plot plot;
    private final Map<String, double[]> series = new LinkedHashMap<>();

    public Chart(String name, String title, String xTitle, String yTitle, double... xs) {
        this.name = name;
        this.xTitle = xTitle;
        this.xs = xs;
        plot = new Plot(name, title, xTitle, yTitle).set("legend", Map.of("orientation", "h", "y", -0.25));
    }

    /** Measures a fit's figure at every value, on all cores. */
    public Chart measure(String fit, DoubleUnaryOperator figure) {
        return add(fit, Arrays.stream(xs).parallel().map(figure).toArray());
    }

    public Chart add(String fit, double[] figures) {
        // Open marks of different kinds stay visible where curves coincide.
        plot.add("scatter", fit, xs, figures)
                .set("mode", "lines+markers")
                .set("marker.symbol", 100 + series.size())
                .set("marker.size", 8);
        series.put(fit, figures);
        return this;
    }

    public Chart logarithmic() {
        plot.set("yaxis.type", "log").set("yaxis.dtick", 1).set("yaxis.exponentformat", "none");
        return this;
    }

    Plot plot() {
        return plot;
    }

    void writeCsv(OutputFolder output) throws IOException {
        var text = new StringBuilder(xTitle + "," + String.join(",", series.keySet()) + "\n");
        for (int row = 0; row < xs.length; row++) {
            text.append(Prose.number(xs[row], 6));
            for (double[] figures : series.values()) {
                text.append(',').append(Double.isFinite(figures[row]) ? Prose.number(figures[row], 4) : "");
            }
            text.append('\n');
        }
        output.write(name + ".csv", text.toString());
    }
}
