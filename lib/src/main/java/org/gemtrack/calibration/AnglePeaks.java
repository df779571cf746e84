package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;

/**
 * The MIP value of a layer in a bin of angle, before and after correction.
 *
 * @param pathFactor the mean of its entries
 */
public record AnglePeaks<R extends Comparable<R> & Serializable>(
        AngleBin<R> bin, int layer, long entries, double pathFactor, Peak raw, Peak corrected) implements Serializable {
    /** Some of them, averaged by their entries. */
    public record Mean(double degrees, double raw, double corrected) {}

    /** Averages those that were fitted, in each group. */
    public static <K, P extends AnglePeaks<?>> SortedMap<K, Mean> means(Function<P, K> group, List<P> rows) {
        return rows.stream()
                .filter(row -> row.raw().isFitted() && row.corrected().isFitted())
                .collect(Collectors.groupingBy(
                        group, TreeMap::new, Collectors.collectingAndThen(Collectors.toList(), AnglePeaks::mean)));
    }

    private static Mean mean(List<? extends AnglePeaks<?>> rows) {
        return new Mean(
                Math.toDegrees(Math.acos(Math.min(1, 1 / mean(rows, AnglePeaks::pathFactor)))),
                mean(rows, row -> row.raw().mpv()),
                mean(rows, row -> row.corrected().mpv()));
    }

    private static double mean(List<? extends AnglePeaks<?>> rows, ToDoubleFunction<AnglePeaks<?>> value) {
        return rows.stream()
                        .mapToDouble(row -> row.entries() * value.applyAsDouble(row))
                        .sum()
                / rows.stream().mapToLong(AnglePeaks::entries).sum();
    }
}
