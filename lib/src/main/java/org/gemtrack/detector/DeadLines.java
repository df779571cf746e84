package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;

/** The whole columns and rows of a sensor that never fire, by their places on it. */
public record DeadLines(List<Double> columns, List<Double> rows) implements Serializable {
    public static final DeadLines NONE = new DeadLines(List.of(), List.of());

    /** The most neighbouring channels that a cluster can lack, and still be one. */
    public static final int WIDEST = 3;

    public DeadLines {
        columns = columns.stream().sorted().toList();
        rows = rows.stream().sorted().toList();
    }

    public boolean isEmpty() {
        return columns.isEmpty() && rows.isEmpty();
    }

    public List<Double> along(int axis) {
        return axis == 0 ? columns : rows;
    }

    /** Tells whether the middle of one is within so much of a place. */
    public boolean isNear(double u, double v, double reachU, double reachV) {
        return isNear(columns, u, reachU) || isNear(rows, v, reachV);
    }

    private static boolean isNear(List<Double> lines, double place, double reach) {
        int found = Collections.binarySearch(lines, place - reach), next = found < 0 ? -found - 1 : found;
        return next < lines.size() && lines.get(next) <= place + reach;
    }
}
