package org.gemtrack.jobs.tables;

import java.util.List;
import org.gemtrack.detector.Conditions;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.monitor.PixelMap;
import org.gemtrack.monitor.SensorResult;
import org.gemtrack.shape.Measurement;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.stats.Mean;
import org.jspecify.annotations.Nullable;

/** The tables {@code sensors/} and {@code pixel_maps/}. */
public final class SensorTables {
    private SensorTables() {}

    /** A row of {@code pixel_maps/}. Its values are null if it has a failure. */
    public record MapRow(SensorResult sensor, PixelMap.Bin bin) {
        public static List<MapRow> of(List<SensorResult> sensors) {
            return sensors.stream()
                    .flatMap(sensor -> sensor.sums().map.bins().stream().map(bin -> new MapRow(sensor, bin)))
                    .toList();
        }

        public Efficiency efficiency() {
            return sensor.mapFailure().isPresent() || bin.efficiency().tests() < PixelMap.Bin.FEWEST
                    ? new Efficiency(0, 0, 0)
                    : bin.efficiency().doubted(sensor.chance());
        }

        public Measurement size() {
            return mean(bin.size);
        }

        public Measurement charge() {
            return mean(bin.charge);
        }

        private Measurement mean(Mean mean) {
            boolean known = sensor.mapFailure().isEmpty() && mean.count() >= PixelMap.Bin.FEWEST;
            return known ? new Measurement(mean.value(), mean.error()) : SensorResult.UNKNOWN;
        }

        private @Nullable String failure() {
            if (sensor.mapFailure().isPresent()) {
                return sensor.mapFailure().get();
            } else if (bin.size.count() < PixelMap.Bin.FEWEST) {
                return "fewer than " + PixelMap.Bin.FEWEST
                        + (efficiency().tests() == 0 ? " tracks crossed it" : " clusters are in it");
            }
            return bin.charge.count() < PixelMap.Bin.FEWEST ? "its clusters have no charges" : null;
        }
    }

    public static Table<SensorResult> sensors(Kind run, Conditions conditions) {
        var table = new Table<SensorResult>("sensors")
                .add("run", run, row -> row.run().get(0))
                .sensor(SensorResult::layer)
                .count("clusters", SensorResult::clusters)
                .measured("cluster_size", SensorResult::size)
                .measured("charge", SensorResult::charge)
                .measured("charge_mpv", SensorResult::mpv);
        SensorAxes.each(
                table,
                conditions.base().axes(),
                (some, suffix, axis) -> some.measured(
                                "resolution" + suffix,
                                SensorAxes.along(axis, SensorResult::layer, SensorResult::resolution))
                        .measured(
                                "centroid_resolution" + suffix,
                                SensorAxes.along(axis, SensorResult::layer, SensorResult::centroidResolution))
                        .real(
                                "track_error" + suffix,
                                row -> row.trackError(row.layer().own(axis)))
                        .real(
                                "pull_width" + suffix,
                                row -> row.layer().measures(axis)
                                        ? row.sums().pulls().width(row.layer().own(axis))
                                        : Double.NaN)
                        .flag(
                                "eta" + suffix,
                                SensorAxes.along(
                                        axis,
                                        SensorResult::layer,
                                        (row, own) -> !conditions
                                                .response(row.run(), row.layer())
                                                .along(own)
                                                .eta()
                                                .isNone())));
        return table.onlyIf(
                        !conditions
                                .base()
                                .description()
                                .roles()
                                .timeReferences()
                                .isEmpty(),
                        some -> some.count("out_of_time", SensorResult::outOfTime)
                                .real("chance_matches", SensorResult::chance))
                .text("failure", row -> row.failures().isEmpty() ? null : String.join("; ", row.failures()));
    }

    public static Table<MapRow> pixelMaps(Kind run) {
        var table = new Table<MapRow>("pixel_maps")
                .add("run", run, row -> row.sensor.run().get(0))
                .sensor(row -> row.sensor.layer())
                .real("u", row -> row.sensor.layer().axis() == 1 ? row.bin.v : row.bin.u)
                .real("v", row -> row.sensor.layer().axis() == 1 ? row.bin.u : row.bin.v)
                .count("tracks", row -> row.bin.efficiency().tests())
                .count("hits", row -> row.bin.efficiency().passes());
        LayerTable.addEfficiency(table, "efficiency", MapRow::efficiency);
        return table.measured("cluster_size", MapRow::size)
                .measured("charge", MapRow::charge)
                .text("failure", MapRow::failure);
    }
}
