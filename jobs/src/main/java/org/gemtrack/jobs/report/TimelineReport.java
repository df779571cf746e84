package org.gemtrack.jobs.report;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.jobs.report.text.SensorText;
import org.gemtrack.jobs.results.RunTables;
import org.gemtrack.jobs.tables.HistoryTables;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.shape.Measurement;
import org.gemtrack.stats.Efficiency;

/** The report's part on how the detector changes from run to run. It is drawn from the tables, so a sum of outputs has it too. */
public final class TimelineReport {
    private static final int TICKS = 12;

    /** Plotly's mark for each cause. */
    private static final Map<String, String> MARKS = Map.of(
            "moved",
            "diamond",
            "channels",
            "star",
            "gain",
            "triangle-up",
            "off",
            "x",
            "out_of_step",
            "arrow-right",
            "back",
            "circle-open");

    private final RunTables tables;
    private final String unit;
    private final List<Key> runs;
    private final Map<Key, StoredRow> totals = new HashMap<>();
    private final SortedMap<SensorId, List<StoredRow>> periods;

    public TimelineReport(RunTables tables, String unit) {
        this.tables = tables;
        this.unit = unit;
        tables.rows(HistoryTables.RUNS).forEach(row -> totals.put(row.run("run"), row));
        runs = Stream.of(HistoryTables.RUNS, "layers", HistoryTables.GAINS)
                .flatMap(table -> tables.rows(table).stream())
                .map(row -> row.run("run"))
                .distinct()
                .sorted()
                .toList();
        periods = byLayer(HistoryTables.CONDITIONS);
    }

    private SortedMap<SensorId, List<StoredRow>> byLayer(String table) {
        return tables.rows(table).stream()
                .collect(Collectors.groupingBy(row -> row.sensor(), TreeMap::new, Collectors.toList()));
    }

    /** Takes what else is to be said of the runs. A single steady run has no such part. */
    public void addTo(Report report, List<String> notes) {
        if (runs.size() < 2 && periods.values().stream().allMatch(own -> own.size() < 2)) {
            return;
        }
        report.section(page -> {
            page.heading("Timeline")
                    .paragraph(
                            "Each layer has a row, which is marked where it changes, and broken where it is left out. "
                                    + String.join(" ", notes))
                    .plot(timeline(), true);
            Stream.of(
                            efficiencies(),
                            steps(
                                    "moves",
                                    "Placement against run",
                                    "shift from the first" + Prose.in(unit),
                                    TimelineReport::moved),
                            steps(
                                    "hot-channels",
                                    "Hot channels against run",
                                    "channels",
                                    (first, row) -> row.number("hot_channels") + row.count("noisy_channels")),
                            gains(),
                            tracks())
                    .filter(plot -> plot.size() > 0)
                    .forEach(plot -> page.plot(plot, false));
        });
    }

    /** Runs stand side by side, each one unit wide, so that an event has a place within its run. */
    private Plot againstTime(String id, String title, String yTitle) {
        int[] ticks = IntStream.iterate(0, k -> k < runs.size(), k -> k + 1 + (runs.size() - 1) / TICKS)
                .toArray();
        return new Plot(id, title, "run", yTitle)
                .set("xaxis.range", List.of(-0.5, runs.size() - 0.5))
                .set("xaxis.tickvals", Arrays.stream(ticks).boxed().toList())
                .set(
                        "xaxis.ticktext",
                        Arrays.stream(ticks)
                                .mapToObj(k -> Plot.text(SensorText.name(runs.get(k))))
                                .toList())
                .set("xaxis.showgrid", false)
                .set("legend", RunPlot.LEGEND);
    }

    /** Takes "first" or "last". */
    private double place(StoredRow period, String end) {
        Key run = period.run(end + "_run");
        StoredRow total = totals.getOrDefault(run, period);
        double share = (period.number(end + "_event") - total.number("first_event"))
                / (total.number("last_event") - total.number("first_event"));
        return Collections.binarySearch(runs, run)
                - 0.5
                + (Double.isFinite(share) ? share : end.equals("first") ? 0 : 1);
    }

    private Plot timeline() {
        Plot plot = againstTime("timeline", "What changed", "layer")
                .set("yaxis.dtick", 1 + periods.size() / 20)
                .set("yaxis.showgrid", false);
        List<StoredRow> all = tables.rows(HistoryTables.CONDITIONS),
                on = all.stream().filter(row -> "on".equals(row.get("state"))).toList();
        plot.add(
                        "scatter",
                        "in use",
                        on.stream()
                                .flatMapToDouble(
                                        row -> DoubleStream.of(place(row, "first"), place(row, "last"), Double.NaN))
                                .toArray(),
                        on.stream()
                                .flatMapToDouble(row -> DoubleStream.of(
                                        row.sensor().drawn(), row.sensor().drawn(), Double.NaN))
                                .toArray())
                .set("mode", "lines")
                .set("line.width", 6)
                .set("line.color", "#d0d0d0")
                .set("hoverinfo", "skip");
        List<String> causes = MARKS.keySet().stream().sorted().toList();
        for (String cause : causes) {
            List<StoredRow> rows =
                    all.stream().filter(row -> cause.equals(row.get("change"))).toList();
            plot.points(
                            cause.replace('_', ' '),
                            rows,
                            row -> place(row, "first"),
                            row -> row.sensor().drawn())
                    .colour(Plot.colour(causes.indexOf(cause)))
                    .set("marker.symbol", MARKS.getOrDefault(cause, "circle"))
                    .set("marker.size", runs.size() > 100 ? 6 : 11)
                    .set("hoverinfo", "text+name")
                    .set(
                            "text",
                            rows.stream()
                                    .map(row -> Plot.text("run " + SensorText.name(row.run("first_run"))
                                            + (row.get("first_event") == null
                                                    ? ""
                                                    : ", event " + row.get("first_event"))))
                                    .toList());
        }
        return plot.set("showlegend", true);
    }

    private static double moved(StoredRow first, StoredRow row) {
        return Math.sqrt(Stream.of("shift_x", "shift_y", "shift_z")
                .mapToDouble(shift -> Math.pow(row.number(shift) - first.number(shift), 2))
                .filter(Double::isFinite)
                .sum());
    }

    /** Draws a figure of each period, which may depend on the layer's first. */
    private Plot steps(String id, String title, String yTitle, ToDoubleBiFunction<StoredRow, StoredRow> value) {
        Plot plot = againstTime(id, title, yTitle);
        periods.forEach((layer, own) -> plot.add(
                        "scatter",
                        "layer " + layer,
                        own.stream()
                                .flatMapToDouble(row -> DoubleStream.of(place(row, "first"), place(row, "last")))
                                .toArray(),
                        own.stream()
                                .mapToDouble(row -> value.applyAsDouble(own.get(0), row))
                                .flatMap(level -> DoubleStream.of(level, level))
                                .toArray())
                .set("mode", "lines")
                .colour(Plot.colour(Math.abs(layer.number()))));
        return plot;
    }

    /** Returns a value for each run, from the rows that have one. */
    private <T> List<T> byRun(List<StoredRow> rows, Function<StoredRow, T> value) {
        Map<Key, StoredRow> known =
                rows.stream().collect(Collectors.toMap(row -> row.run("run"), row -> row, (earlier, later) -> later));
        return runs.stream()
                .map(run -> value.apply(known.getOrDefault(run, StoredRow.of(Map.of()))))
                .toList();
    }

    private Plot efficiencies() {
        var plot = new RunPlot("run-efficiencies", "Efficiency against run", "efficiency (%)", runs);
        byLayer("layers")
                .forEach((layer, rows) -> plot.addEfficiencies(
                                "layer " + layer,
                                byRun(rows, row -> new Efficiency(row.count("tracks"), row.count("hits"), 0)))
                        .colour(Plot.colour(Math.abs(layer.number()))));
        return plot.plot();
    }

    private Plot gains() {
        var plot = new RunPlot("run-gains", "Gain against run", "of the first period's", runs);
        byLayer(HistoryTables.GAINS)
                .forEach((layer, rows) -> plot.add(
                                "layer " + layer,
                                byRun(
                                        rows,
                                        row -> new Measurement(row.number("measured"), row.number("measured_error"))))
                        .colour(Plot.colour(Math.abs(layer.number()))));
        return plot.plot().set("showlegend", true);
    }

    private Plot tracks() {
        var plot = new RunPlot("run-tracks", "Tracks an event against run", "mean", runs);
        plot.add(
                "",
                byRun(
                        tables.rows(HistoryTables.RUNS),
                        row -> new Measurement(
                                row.number("tracks") / row.number("events"),
                                Math.sqrt(row.number("tracks")) / row.number("events"))));
        return plot.plot();
    }
}
