package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/** A row of {@code crossings/}. It is made only if that table is written. */
record CrossingRow(
        TrackedEvent event,
        int track,
        Crossing at,
        @Nullable ClusterSignal signal) {
    static List<CrossingRow> of(EventRow row) {
        TrackedEvent event = row.tracked();
        var rows = new ArrayList<CrossingRow>();
        for (int track = 0; event != null && track < event.passages().size(); track++) {
            for (Crossing at : event.passages().get(track).crossings()) {
                rows.add(new CrossingRow(event, track, at, at.hasCluster() ? event.signal(at.cluster()) : null));
            }
        }
        return rows;
    }

    Key key() {
        return event.readout().key();
    }

    private SensorId sensor() {
        return at.sensor().id();
    }

    static Table<CrossingRow> table(Axes axes, boolean strips) {
        var table = new Table<CrossingRow>("crossings").whole("track", CrossingRow::track);
        if (strips) {
            table.sensor(CrossingRow::sensor);
        } else {
            table.whole("layer", row -> row.sensor().number());
        }
        IntStream.range(0, Field.AXES.size())
                .forEach(axis -> table.onlyIf(
                        axis < axes.dimension(),
                        some -> some.real(Field.axis(axis), row -> row.at.point(axis))
                                .error(Field.axis(axis) + "_error", row -> row.at.error(axis))));
        IntStream.range(0, SensorAxes.count(axes)).forEach(axis -> {
            String name = Field.axis(axis);
            table.onlyIf(
                    axes.isAcross(axis),
                    some -> some.real("residual_" + name, row -> row.at.residual(axis))
                            .error("pull_" + name, row -> row.at.pull(axis)));
            table.onlyIf(
                    axis == axes.u() || axis == axes.v(),
                    some -> some.real(
                            "local_" + name, row -> row.at.local(row.sensor().own(axis == axes.u() ? 0 : 1))));
        });
        table.flag("tested", row -> row.at.isTested());
        table.list(
                "hit_index",
                Kind.INT,
                row -> row.at.hasCluster() ? row.event.clusters().hitsOf(row.at.cluster()) : null);
        SensorAxes.each(
                table,
                axes,
                (some, suffix, axis) -> some.real(
                                "local_residual" + suffix,
                                row -> row.at.localResidual(row.sensor().own(axis)))
                        .error(
                                "local_pull" + suffix,
                                row -> row.at.localPull(row.sensor().own(axis)))
                        .whole(
                                "cluster_size" + suffix,
                                row -> row.at.hasCluster() && row.sensor().measures(axis)
                                        ? row.event
                                                .clusters()
                                                .span(
                                                        row.at.cluster(),
                                                        row.sensor().own(axis))
                                        : null));
        return table.whole("cluster_size", row -> row.signal == null ? null : row.signal.size())
                .real("charge", row -> row.signal == null ? Double.NaN : row.signal.charge())
                .real("seed_charge", row -> row.signal == null ? Double.NaN : row.signal.seedCharge());
    }
}
