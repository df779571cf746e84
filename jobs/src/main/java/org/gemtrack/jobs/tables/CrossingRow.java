package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Axes;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.tracking.TrackedEvent;

/** A row of {@code crossings/}. It is made only if that table is written. */
record CrossingRow(TrackedEvent event, int index) {
    private interface Component {
        double of(Crossings crossings, int index, int axis);
    }

    static List<CrossingRow> of(EventRow row) {
        TrackedEvent event = row.tracked();
        return event == null
                ? List.of()
                : IntStream.range(0, event.crossings().size())
                        .mapToObj(index -> new CrossingRow(event, index))
                        .sorted(Comparator.comparingInt(CrossingRow::track))
                        .toList();
    }

    Key key() {
        return event.readout().key();
    }

    private int track() {
        return event.crossings().track(index);
    }

    private int cluster() {
        return event.crossings().cluster(index);
    }

    static Table<CrossingRow> table(Axes axes) {
        var columns = new ArrayList<Column<CrossingRow>>(List.of(
                Column.of("track", Kind.INT, CrossingRow::track),
                Column.of(
                        "layer",
                        Kind.INT,
                        row -> row.event.crossings().sensor(row.index).layer())));
        for (int axis = 0; axis < Field.AXES.size(); axis++) {
            int known = axis < axes.dimension() ? axis : -1;
            columns.add(Column.real(Field.axis(axis), along(known, Crossings::point)));
            columns.add(Column.error(Field.axis(axis) + "_error", along(known, Crossings::error)));
        }
        // There are always columns for x and y, and for z only if the layers are not across it.
        for (int axis = 0; axis < Math.max(2, Math.max(axes.u(), axes.v()) + 1); axis++) {
            String name = Field.axis(axis);
            int across = axes.isAcross(axis) ? axis : -1, local = axis == axes.u() ? 0 : axis == axes.v() ? 1 : -1;
            columns.add(Column.real("residual_" + name, along(across, Crossings::residual)));
            columns.add(Column.error("pull_" + name, along(across, Crossings::pull)));
            columns.add(Column.real("local_" + name, along(local, Crossings::local)));
        }
        columns.add(
                Column.of("tested", Kind.BOOLEAN, row -> row.event.crossings().isTested(row.index)));
        columns.add(Column.list(
                "hit_index",
                Kind.INT,
                row -> row.cluster() < 0 ? null : row.event.clusters().hitsOf(row.cluster())));
        return new Table<>("crossings", columns);
    }

    /** A negative axis is one that does not apply. */
    private static ToDoubleFunction<CrossingRow> along(int axis, Component component) {
        return row -> axis < 0 ? Double.NaN : component.of(row.event.crossings(), row.index, axis);
    }
}
