package org.gemtrack.jobs.tables;

import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.gemtrack.geometry.Axes;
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

    /** Returns which of a sensor's coordinates holds one of the input's two. Those of y strips are exchanged. */
    static int own(int sensor, int axis) {
        return StripSide.axis(sensor) == 1 ? 1 - axis : axis;
    }

    static boolean measures(int sensor, int axis) {
        return StripSide.axis(sensor) != 1 - axis;
    }

    /** Returns what gives a figure of a row's sensor along one of the input's axes, or null if it does not measure that. */
    static <T, V> Function<T, @Nullable V> along(int axis, ToIntFunction<T> sensor, BiFunction<T, Integer, V> figure) {
        return row ->
                measures(sensor.applyAsInt(row), axis) ? figure.apply(row, own(sensor.applyAsInt(row), axis)) : null;
    }

    interface Columns<T> {
        void add(Table<T> table, String suffix, int axis);
    }
}
