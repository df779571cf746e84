package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.stats.Histogram;

/** A layer's unbiased residuals, along each of the hits' axes. The sums are integers, so they add exactly in any order. */
public final class Residuals implements Serializable {

    /** A residual is summed in steps, so many to its expected width. */
    private static final double STEPS = 256;

    private static final int BINS = 41;

    private final double[] widths, stepsPerUnit;
    private final double window;
    private final long[] sums, squares;
    private final Histogram[] histograms;
    private long count;

    /** Takes the width that is expected on each axis, and how many of those a residual may have to be counted. */
    public Residuals(double[] widths, double window) {
        this.widths = widths;
        this.window = window;
        stepsPerUnit = Arrays.stream(widths).map(width -> STEPS / width).toArray();
        sums = new long[widths.length];
        squares = new long[widths.length];
        histograms = Arrays.stream(widths)
                .mapToObj(width -> new Histogram(-window * width, window * width, BINS))
                .toArray(Histogram[]::new);
    }

    /** Takes a value for each axis. One outside the window, as a slow particle's may be, is not counted. */
    public void add(double[] residual) {
        for (int axis = 0; axis < widths.length; axis++) {
            if (Math.abs(residual[axis]) >= window * widths[axis]) {
                return;
            }
        }
        count++;
        for (int axis = 0; axis < widths.length; axis++) {
            long steps = (long) Math.rint(residual[axis] * stepsPerUnit[axis]);
            sums[axis] += steps;
            squares[axis] += steps * steps;
            histograms[axis].add(residual[axis]);
        }
    }

    /** Returns new ones that hold both these and those of the same layer from elsewhere. */
    public Residuals plus(Residuals other) {
        var sum = new Residuals(widths, window);
        for (Residuals part : List.of(this, other)) {
            sum.count += part.count;
            for (int axis = 0; axis < widths.length; axis++) {
                sum.sums[axis] += part.sums[axis];
                sum.squares[axis] += part.squares[axis];
                sum.histograms[axis].add(part.histograms[axis]);
            }
        }
        return sum;
    }

    /** Returns empty ones of the same layer. */
    public Residuals none() {
        return new Residuals(widths, window);
    }

    public long count() {
        return count;
    }

    /** Returns the mean of hit minus track; NaN without residuals. */
    public double mean(int axis) {
        return sums[axis] / STEPS / count * widths[axis];
    }

    /** Returns the standard deviation; NaN without two. */
    public double width(int axis) {
        double spread = Math.max(0, squares[axis] - (double) sums[axis] * sums[axis] / count);
        return Math.sqrt(spread / (count - 1)) / STEPS * widths[axis];
    }

    public Histogram histogram(int axis) {
        return histograms[axis];
    }
}
