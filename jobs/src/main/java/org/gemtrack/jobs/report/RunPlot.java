package org.gemtrack.jobs.report;

import java.util.List;
import java.util.Map;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.report.page.Attributes;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.report.text.SensorText;
import org.gemtrack.shape.Measurement;
import org.gemtrack.stats.Efficiency;

/** A plot of figures against run. Runs stand side by side in order, whatever their names and however far apart their numbers. */
record RunPlot(Plot plot, List<String> runs) {
    /** With more runs, marks are small, and only some are labelled. */
    private static final int FEW = 40;

    static final Map<String, Object> LEGEND = Map.of("orientation", "h", "y", 1, "yanchor", "bottom");

    RunPlot(String id, String title, String yTitle, List<Key> runs) {
        this(
                new Plot(id, title, "run", yTitle),
                runs.stream().map(run -> Plot.text(SensorText.name(run))).toList());
        plot.set("xaxis.type", "category").set("xaxis.nticks", 12).set("legend", LEGEND);
    }

    /** Adds a mark for each run, unless no value is known. */
    Attributes add(String name, List<Measurement> values) {
        return values.stream().allMatch(value -> Double.isNaN(value.value()))
                ? new Attributes()
                : styled(plot.add("scatter", name, runs, Plot.column(values, Measurement::value))
                        .set("mode", "markers")
                        .set("error_y.array", Plot.column(values, Measurement::error)));
    }

    Attributes addEfficiencies(String name, List<Efficiency> values) {
        return styled(EfficiencyAxis.add(plot, name, runs, values));
    }

    private Attributes styled(Attributes trace) {
        return runs.size() <= FEW
                ? trace
                : trace.set("marker.size", 3).set("error_y.width", 0).set("error_y.thickness", 0.5);
    }
}
