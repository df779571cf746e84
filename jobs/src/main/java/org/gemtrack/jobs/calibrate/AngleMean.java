package org.gemtrack.jobs.calibrate;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/** The MIP values of some rows of {@code mip_angles/}, averaged by their entries. */
record AngleMean(double degrees, double raw, double corrected) {
    /** Averages the fitted rows in each group. */
    static <K> SortedMap<K, AngleMean> by(Function<AngleRow, K> group, List<AngleRow> rows) {
        return rows.stream()
                .filter(row -> row.raw().isFitted() && row.corrected().isFitted())
                .collect(Collectors.groupingBy(
                        group, TreeMap::new, Collectors.collectingAndThen(Collectors.toList(), AngleMean::of)));
    }

    private static AngleMean of(List<AngleRow> rows) {
        return new AngleMean(
                Math.toDegrees(Math.acos(Math.min(1, 1 / mean(rows, AngleRow::pathFactor)))),
                mean(rows, row -> row.raw().mpv()),
                mean(rows, row -> row.corrected().mpv()));
    }

    private static double mean(List<AngleRow> rows, ToDoubleFunction<AngleRow> value) {
        return rows.stream()
                        .mapToDouble(row -> row.entries() * value.applyAsDouble(row))
                        .sum()
                / rows.stream().mapToLong(AngleRow::entries).sum();
    }
}
