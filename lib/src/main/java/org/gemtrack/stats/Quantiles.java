package org.gemtrack.stats;

import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Quantiles, and searches in sorted numbers. A quantile is always one of the values, so counts stay whole. */
public final class Quantiles {
    /** Among so few values, counting the smaller ones is faster than a search, whose branches are guessed wrong. */
    private static final int FEW = 8;

    private Quantiles() {}

    /** Returns the index of the first of the greatest values. */
    public static int greatest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce((a, b) -> values[b] > values[a] ? b : a)
                .orElseThrow();
    }

    /** Returns the value below which a share of some ascending ones lie; NaN of none. */
    public static double of(double[] ascending, double share) {
        return ascending.length == 0
                ? Double.NaN
                : ascending[Math.min(ascending.length - 1, (int) (share * ascending.length))];
    }

    public static double of(DoubleStream values, double share) {
        return of(values.sorted().toArray(), share);
    }

    public static double median(DoubleStream values) {
        return of(values, 0.5);
    }

    /** Returns the sigma of the Gaussian that has the same central 90% as some ascending values. */
    public static double width(double[] ascending) {
        return (of(ascending, 0.95) - of(ascending, 0.05)) / 3.29;
    }

    /** Returns the mean of that central 90%; NaN of none. */
    public static double coreMean(double[] ascending) {
        return Arrays.stream(ascending, ascending.length / 20, ascending.length - ascending.length / 20)
                .average()
                .orElse(Double.NaN);
    }

    /** Returns the value that has half of the items' weight below it; NaN if they weigh nothing. */
    public static <T> double weightedMedian(Collection<T> items, ToLongFunction<T> weight, ToDoubleFunction<T> value) {
        return weighted(items, weight, value, 0.5);
    }

    /** Returns the value that has some share of their weight below it. */
    public static <T> double weighted(
            Collection<T> items, ToLongFunction<T> weight, ToDoubleFunction<T> value, double share) {
        long rest = (long) (share * items.stream().mapToLong(weight).sum());
        for (T item : items.stream().sorted(Comparator.comparingDouble(value)).toList()) {
            rest -= weight.applyAsLong(item);
            if (rest < 0) {
                return value.applyAsDouble(item);
            }
        }
        return Double.NaN;
    }

    /** Returns the first index of a range whose value is at least some value, or else the range's end. */
    public static int firstFrom(double[] ascending, int from, int to, double value) {
        int low = from, high = to;
        while (high - low > FEW) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        int first = low;
        for (int k = low; k < high; k++) {
            first += (int) (Double.doubleToRawLongBits(ascending[k] - value + 0.0) >>> (Long.SIZE - 1));
        }
        return first;
    }
}
