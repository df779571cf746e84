package org.gemtrack.stats;

import java.io.Serializable;

/** The mean of some values, with its error. Values are rounded so that their sums are exact, and so add in any order. */
public final class Mean implements Serializable {
    /** The bits of a double that are dropped from a value, which leaves 20, and from its square, which leaves 10. */
    private static final int OF_VALUE = 32, OF_SQUARE = 42;

    private long count;
    private double sum, squares;

    /** Passes over what is not a finite number. */
    public void add(double value) {
        if (Double.isFinite(value)) {
            count++;
            sum += rounded(value, OF_VALUE);
            squares += rounded(value * value, OF_SQUARE);
        }
    }

    private static double rounded(double value, int dropped) {
        return Double.longBitsToDouble((Double.doubleToRawLongBits(value) + (1L << (dropped - 1))) & (-1L << dropped));
    }

    public void add(Mean other) {
        count += other.count;
        sum += other.sum;
        squares += other.squares;
    }

    public long count() {
        return count;
    }

    /** Returns NaN without a value. */
    public double value() {
        return sum / count;
    }

    /** Returns NaN without two. */
    public double error() {
        return count < 2 ? Double.NaN : Math.sqrt(Math.max(0, squares / count - value() * value()) / (count - 1));
    }
}
