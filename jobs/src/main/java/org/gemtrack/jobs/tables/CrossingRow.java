package org.gemtrack.jobs.tables;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/** A row of {@code crossings/}. It is made only if that table is written. */
record CrossingRow(
        TrackedEvent event,
        Crossings all,
        int index,
        @Nullable ClusterSignal signal) {
    private interface Component {
        double of(Crossings crossings, int index, int axis);
    }

    static List<CrossingRow> of(EventRow row) {
        TrackedEvent event = row.tracked();
        return event == null
                ? List.of()
                : IntStream.range(0, event.crossings().size())
                        .mapToObj(index -> of(event, index))
                        .sorted(Comparator.comparingInt(CrossingRow::track))
                        .toList();
    }

    private static CrossingRow of(TrackedEvent event, int index) {
        int cluster = event.crossings().cluster(index);
        return new CrossingRow(
                event,
                event.crossings(),
                index,
                cluster < 0 ? null : ClusterSignal.of(event.readout().hits(), event.placed(), cluster));
    }

    Key key() {
        return event.readout().key();
    }

    private int track() {
        return all.track(index);
    }

    private int sensor() {
        return all.sensor(index).layer();
    }

    private int own(int axis) {
        return SensorAxes.own(sensor(), axis);
    }

    private int cluster() {
        return all.cluster(index);
    }

    static Table<CrossingRow> table(Axes axes, boolean strips) {
        var table = new Table<CrossingRow>("crossings").whole("track", CrossingRow::track);
        if (strips) {
            table.sensor(CrossingRow::sensor);
        } else {
            table.whole("layer", CrossingRow::sensor);
        }
        for (int axis = 0; axis < Field.AXES.size(); axis++) {
            int known = axis < axes.dimension() ? axis : -1;
            table.real(Field.axis(axis), along(known, Crossings::point));
            table.error(Field.axis(axis) + "_error", along(known, Crossings::error));
        }
        for (int axis = 0; axis < SensorAxes.count(axes); axis++) {
            String name = Field.axis(axis);
            int across = axes.isAcross(axis) ? axis : -1, local = axis == axes.u() ? 0 : axis == axes.v() ? 1 : -1;
            table.real("residual_" + name, along(across, Crossings::residual));
            table.error("pull_" + name, along(across, Crossings::pull));
            table.real("local_" + name, row -> local < 0 ? Double.NaN : row.all.local(row.index, row.own(local)));
        }
        table.flag("tested", row -> row.all.isTested(row.index));
        table.list(
                "hit_index",
                Kind.INT,
                row -> row.cluster() < 0 ? null : row.event.clusters().hitsOf(row.cluster()));
        SensorAxes.each(
                table,
                axes,
                (some, suffix, axis) -> some.real(
                                "local_residual" + suffix, row -> row.all.localResidual(row.index, row.own(axis)))
                        .error("local_pull" + suffix, row -> row.all.localPull(row.index, row.own(axis)))
                        .whole(
                                "cluster_size" + suffix,
                                row -> row.cluster() < 0 || !SensorAxes.measures(row.sensor(), axis)
                                        ? null
                                        : row.event.clusters().span(row.cluster(), row.own(axis))));
        return table.whole("cluster_size", row -> row.signal == null ? null : row.signal.size())
                .real("charge", row -> row.signal == null ? Double.NaN : row.signal.charge())
                .real("seed_charge", row -> row.signal == null ? Double.NaN : row.signal.seedCharge());
    }

    /** A negative axis is one that does not apply. */
    private static ToDoubleFunction<CrossingRow> along(int axis, Component component) {
        return row -> axis < 0 ? Double.NaN : component.of(row.all, row.index, axis);
    }
}
