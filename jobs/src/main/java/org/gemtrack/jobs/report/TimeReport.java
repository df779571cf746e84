package org.gemtrack.jobs.report;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.monitor.TimeSums;
import org.gemtrack.stats.Histogram;

/** The report's part on times. */
record TimeReport(TimeSums sums, Detector detector) {
    void addTo(Report report) {
        double[] rates = sums.rates();
        var rate = new Plot("rate", "Rate against time", "seconds from the first event", "events a second");
        if (rates.length > 0) {
            rate.add(
                            "scatter",
                            "",
                            IntStream.range(0, rates.length)
                                    .mapToDouble(bin -> (bin + 0.5) * sums.step())
                                    .toArray(),
                            rates)
                    .set("mode", "lines")
                    .set("line.shape", "hvh");
        }
        report.section(
                "Times",
                "A residual is a cluster's time less that of its track without it. Before, it still has its layer's delay and time walk.",
                List.of(rate, residuals("before", sums.before()), residuals("after", sums.after())));
    }

    private Plot residuals(String when, List<Histogram> slots) {
        Plot plot = new Plot("times-" + when, "Time residuals " + when, "cluster − track (ns)", "clusters")
                .set("showlegend", true);
        for (int slot = 0; slot < slots.size(); slot++) {
            Histogram counts = slots.get(slot);
            Maps.addLine(plot, counts, bin -> counts.at(bin, 0))
                    .set("name", Plot.text("layer " + detector.sensor(slot).id()))
                    .colour(Plot.colour(slot));
        }
        return plot;
    }
}
