package org.gemtrack.detector;

import java.util.stream.DoubleStream;

/** Searches ascending numbers. */
public final class Sorted {
    private Sorted() {}

    /** Returns the first index of a range whose value is at least some value, or else the range's end. */
    public static int firstFrom(double[] ascending, int from, int to, double value) {
        int low = from, high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ascending[middle] < value) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the value below which a share of some lie; NaN of none. */
    public static double quantile(double[] ascending, double share) {
        return ascending.length == 0
                ? Double.NaN
                : ascending[Math.min(ascending.length - 1, (int) (share * ascending.length))];
    }

    public static double median(DoubleStream values) {
        return quantile(values.sorted().toArray(), 0.5);
    }
}
