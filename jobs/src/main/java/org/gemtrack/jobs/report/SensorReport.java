package org.gemtrack.jobs.report;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.report.page.Attributes;
import org.gemtrack.jobs.report.page.Plot;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.monitor.SensorMaps;
import org.gemtrack.stats.Histogram;

/** The report's part on each sensor, in its own coordinates. */
public final class SensorReport {
    private static final int MOST_IN_MENU = 60, MOST_MARKED = 2_000;

    /** A bin with fewer tracks has no efficiency worth a colour. */
    private static final int FEWEST_TRACKS = 5;

    private final Monitor monitor;
    private final Detector detector;
    private final String unit;
    private final int[] slots;
    private final boolean strips;

    public SensorReport(Monitor monitor, String unit) {
        this.monitor = monitor;
        this.unit = unit;
        detector = monitor.detector();
        strips = detector.axes().across() == 1
                || detector.sensors().stream().allMatch(sensor -> StripSide.is(sensor.layer()));
        slots = IntStream.range(0, monitor.maps().size())
                .filter(slot -> monitor.maps().get(slot).clusters().total() > 0)
                .limit(MOST_IN_MENU)
                .toArray();
    }

    public void addTo(Report report) {
        boolean clustered = detector.sensors().stream().anyMatch(sensor -> sensor.hasPitch());
        report.section(
                "Sensors",
                "Each layer is shown in its own coordinates, for all runs together. Crosses mark the hot and masked channels, whose hits are"
                        + " left out. The efficiency is blank where fewer than five tracks crossed.",
                clustered ? List.of(hits(), efficiencies(), sizes()) : List.of(hits(), efficiencies()));
    }

    private Plot map(String id, String title, String value) {
        Axes axes = detector.axes();
        IntFunction<String> name = axis -> Field.AXES.get(axis).label() + " (" + unit + ")";
        return new Plot(id, title, name.apply(axes.u()), strips ? value : name.apply(axes.v()))
                .set("showlegend", false);
    }

    private Plot hits() {
        Plot plot = map("hit-maps", "Hit map", "clusters");
        for (int slot : slots) {
            Histogram counts = monitor.maps().get(slot).clusters();
            draw(plot, counts, (column, row) -> counts.at(column, row), "clusters");
            List<Channel> hot = detector.sensor(slot).mask().placed().stream()
                    .limit(MOST_MARKED)
                    .toList();
            plot.add("scatter", "hot", Plot.column(hot, Channel::u), Plot.column(hot, Channel::v))
                    .set("mode", "markers")
                    .set("marker.symbol", "x")
                    .set("marker.size", 6)
                    .colour(Plot.colour(1));
        }
        return withMenu(plot);
    }

    private Plot efficiencies() {
        Plot plot = map("efficiency-maps", "Efficiency map", "efficiency (%)");
        for (int slot : slots) {
            Histogram tested = monitor.maps().get(slot).tested(),
                    missed = monitor.maps().get(slot).missed();
            Maps.Value efficiency = (column, row) -> tested.at(column, row) < FEWEST_TRACKS
                    ? Double.NaN
                    : Math.rint(1000 - 1000.0 * missed.at(column, row) / tested.at(column, row)) / 10;
            draw(plot, tested, efficiency, "%");
        }
        return withMenu(plot);
    }

    private Attributes draw(Plot plot, Histogram bins, Maps.Value value, String title) {
        return strips ? Maps.addLine(plot, bins, column -> value.at(column, 0)) : Maps.add(plot, bins, value, title);
    }

    private Plot sizes() {
        var plot =
                new Plot("cluster-sizes", "Cluster sizes", "pixels (the last bar has all larger ones too)", "clusters");
        int[] pixels = IntStream.rangeClosed(1, SensorMaps.LARGEST).toArray();
        for (int slot : slots) {
            double[] clusters = Arrays.stream(pixels)
                    .mapToDouble(monitor.maps().get(slot)::ofSize)
                    .toArray();
            plot.add("bar", "", pixels, clusters).colour(Plot.colour(0));
        }
        return withMenu(plot);
    }

    private Plot withMenu(Plot plot) {
        return plot.menu(
                Arrays.stream(slots)
                        .mapToObj(slot -> "layer " + detector.sensor(slot).layer())
                        .toList(),
                IntStream.range(0, slots.length)
                        .filter(k -> detector.sensor(slots[k]).role() == Sensor.Role.UNDER_TEST)
                        .findFirst()
                        .orElse(0));
    }
}
