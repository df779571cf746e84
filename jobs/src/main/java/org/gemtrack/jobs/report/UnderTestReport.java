package org.gemtrack.jobs.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.report.text.SensorText;
import org.gemtrack.jobs.tables.SensorTables.MapRow;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.monitor.PixelMap;
import org.gemtrack.monitor.Residuals;
import org.gemtrack.monitor.SensorResult;
import org.gemtrack.monitor.SensorSums;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.stats.Histogram;

/** The report's part on one sensor under test. */
record UnderTestReport(SensorText sensor) {
    private static final int MOST_IN_MENU = 24;
    private static final Map<String, Object> LEGEND = Map.of("x", 1, "xanchor", "right", "y", 1);

    void addTo(Report report) {
        if (sensor.runs().size() == 1 && sensor.runs().get(0).efficiency().tests() > 0) {
            report.figure(
                    "efficiency of layer " + sensor.layer() + " (%)",
                    sensor.table(1).get(1).get(1));
        }
        report.section(page -> {
            page.heading("Layer " + sensor.layer() + ", under test").table(sensor.table(MOST_IN_MENU));
            sensor.timing().ifPresent(page::paragraph);
            page.paragraph(
                    "A resolution is the sensor's own: the rms of its residuals, less the tracks' error in quadrature. A map folds all pixels into one, and is blank where it has fewer than five entries.");
            shown().stream()
                    .filter(run -> !run.failures().isEmpty())
                    .collect(Collectors.groupingBy(
                            run -> String.join("; ", run.failures()),
                            TreeMap::new,
                            Collectors.mapping(run -> SensorText.name(run.run()), Collectors.toList())))
                    .forEach((failure, runs) -> page.paragraph("In runs " + Prose.some(runs) + ", " + failure + "."));
            Stream.concat(sensor.runs().size() > 1 ? againstRun() : Stream.empty(), ofOneRun())
                    .filter(plot -> plot.size() > 0)
                    .forEach(plot -> page.plot(plot, false));
        });
    }

    private List<SensorResult> shown() {
        return sensor.runs().stream().limit(MOST_IN_MENU).toList();
    }

    private String unit() {
        return " (" + sensor.plan().unit() + ")";
    }

    private Plot plot(String id, String title, String x, String y) {
        return new Plot("sensor-" + sensor.layer() + "-" + id, title, x, y);
    }

    private Stream<Plot> againstRun() {
        List<SensorResult> runs = sensor.runs();
        List<Key> names = runs.stream().map(SensorResult::run).toList();
        String id = "sensor-" + sensor.layer() + "-";
        var efficiency = new RunPlot(id + "efficiencies", "Efficiency against run", "efficiency (%)", names);
        efficiency.addEfficiencies(
                "", runs.stream().map(SensorResult::efficiency).toList());
        var size = new RunPlot(id + "sizes", "Cluster size against run", "mean pixels", names);
        size.add("", runs.stream().map(SensorResult::size).toList());
        var charge = new RunPlot(id + "charges", "Cluster charge against run", "charge (input's energy unit)", names);
        charge.add("median", runs.stream().map(SensorResult::charge).toList());
        charge.add("most probable", runs.stream().map(SensorResult::mpv).toList());
        var resolution = new RunPlot(id + "resolutions", "Resolution against run", "rms" + unit(), names);
        for (int index = 0; index < sensor.axes().size(); index++) {
            int axis = index;
            resolution
                    .add(
                            sensor.axes().get(axis),
                            runs.stream().map(run -> run.resolution(axis)).toList())
                    .colour(Plot.colour(axis));
            resolution
                    .add(
                            sensor.axes().get(axis) + ", centroid",
                            runs.stream()
                                    .map(run -> run.centroidResolution(axis))
                                    .toList())
                    .colour(Plot.colour(axis))
                    .set("marker.symbol", "square-open")
                    .set("marker.size", 10);
        }
        return Stream.of(efficiency, size, charge, resolution).map(RunPlot::plot);
    }

    private Stream<Plot> ofOneRun() {
        return Stream.of(
                        map(
                                "efficiency",
                                "Efficiency",
                                "%",
                                row -> 100 * row.efficiency().value()),
                        map("size", "Cluster size", "pixels", row -> row.size().value()),
                        map(
                                "charge",
                                "Cluster charge",
                                "mean",
                                row -> row.charge().value()),
                        spectra(),
                        distributions("residuals", "Residuals", "cluster − track" + unit(), SensorSums::residuals),
                        distributions("pulls", "Pulls", "residual over its error", SensorSums::pulls))
                .map(plot -> sensor.runs().size() > 1
                        ? plot.menu(shown().stream()
                                .map(run -> "run " + SensorText.name(run.run()))
                                .toList())
                        : plot);
    }

    private Plot map(String id, String what, String scale, ToDoubleFunction<MapRow> value) {
        boolean strips = sensor.axes().size() == 1;
        Plot plot = plot(
                        id + "-map",
                        what + " within a pixel",
                        sensor.axes().get(0) + " (pitches)",
                        strips ? scale : sensor.axes().get(1) + " (pitches)")
                .set("showlegend", false);
        if (MapRow.of(shown()).stream().mapToDouble(value).allMatch(Double::isNaN)) {
            return plot;
        }
        var pixel = new Histogram(-0.5, 0.5, PixelMap.BINS).columns();
        for (SensorResult run : shown()) {
            List<MapRow> rows = MapRow.of(List.of(run));
            if (strips) {
                Maps.addLine(
                        plot, new Histogram(-0.5, 0.5, PixelMap.BINS), column -> value.applyAsDouble(rows.get(column)));
            } else {
                Maps.add(
                        plot,
                        new Histogram(pixel, pixel),
                        (column, row) -> value.applyAsDouble(rows.get(column + PixelMap.BINS * row)),
                        scale);
            }
        }
        return plot;
    }

    private Plot spectra() {
        Plot plot = plot("spectrum", "Cluster charge, and its fit", "charge (input's energy unit)", "clusters per unit")
                .set("legend", LEGEND);
        for (SensorResult run :
                shown().stream().allMatch(each -> Double.isNaN(each.charge().value()))
                        ? List.<SensorResult>of()
                        : shown()) {
            Drawing drawing = run.spectrum();
            plot.add("scatter", "clusters", drawing.middles(), drawing.densities())
                    .set("mode", "lines")
                    .set("line.shape", "hvh")
                    .colour(Plot.colour(0));
            plot.add(
                            "scatter",
                            "most probable "
                                    + Prose.measured(
                                            run.peak().mpv(), run.peak().error()),
                            drawing.middles(),
                            drawing.fittedDensities())
                    .set("mode", "lines")
                    .colour(Plot.colour(1));
        }
        return plot;
    }

    private Plot distributions(String id, String title, String x, Function<SensorSums, Residuals> which) {
        Plot plot = plot(id, title, x, "clusters").set("showlegend", true).set("legend", LEGEND);
        double widest = 0;
        for (SensorResult run : shown()) {
            Residuals residuals = which.apply(run.sums());
            for (int axis = 0; axis < sensor.axes().size(); axis++) {
                Histogram counts = residuals.histogram(axis);
                Maps.addLine(plot, counts, bin -> counts.at(bin, 0))
                        .set("name", sensor.axes().get(axis) + ": rms " + Prose.number(residuals.width(axis), 3))
                        .colour(Plot.colour(axis));
                widest = residuals.width(axis) > widest ? residuals.width(axis) : widest;
            }
        }
        return widest > 0 ? plot.set("xaxis.range", List.of(-4 * widest, 4 * widest)) : plot;
    }
}
