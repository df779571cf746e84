package org.gemtrack.jobs.tables;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Table;
import org.jspecify.annotations.Nullable;

/** Names a sensor's own axes for columns. There are always some for x and y, and for z only if layers are not across it. */
final class SensorAxes {
    private SensorAxes() {}

    static int count(Axes axes) {
        return Math.max(2, Math.max(axes.u(), axes.v()) + 1);
    }

    /** Adds some columns for each axis, given the end of their names and its index. Where it is none of the sensor's, they are null. */
    static <T> void each(Table<T> table, Axes axes, Columns<T> columns) {
        for (int axis = 0; axis < count(axes); axis++) {
            String suffix = "_" + Field.axis(axis);
            int local = axis == axes.u() ? 0 : 1;
            table.onlyIf(axis == axes.u() || axis == axes.v(), some -> columns.add(some, suffix, local));
        }
    }

    /** Returns what gives a figure of a row's sensor along one of the input's axes, or null if it does not measure that. */
    static <T, V> Function<T, @Nullable V> along(
            int axis, Function<T, SensorId> sensor, BiFunction<T, Integer, V> figure) {
        return row -> sensor.apply(row).measures(axis)
                ? figure.apply(row, sensor.apply(row).own(axis))
                : null;
    }

    interface Columns<T> {
        void add(Table<T> table, String suffix, int axis);
    }
}
