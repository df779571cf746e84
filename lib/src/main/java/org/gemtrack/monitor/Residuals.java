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

    /** Fourth powers drop so many bits, or their sum would overflow. */
    private static final int FOURTH_BITS = 16;

    private final double[] widths, stepsPerUnit;
    private final double window;
    private final long[] sums, squares, fourths;
    private final Histogram[] histograms;
    private long count;

    /** A bit for each axis on which a residual was NaN, as it is along strips. */
    private int unmeasured;

    /** Takes the width that is expected on each axis, and how many of those a residual may have to be counted. */
    public Residuals(double[] widths, double window) {
        this(widths, window, BINS);
    }

    Residuals(double[] widths, double window, int bins) {
        this.widths = widths;
        this.window = window;
        stepsPerUnit = Arrays.stream(widths).map(width -> STEPS / width).toArray();
        sums = new long[widths.length];
        squares = new long[widths.length];
        fourths = new long[widths.length];
        histograms = Arrays.stream(widths)
                .mapToObj(width -> new Histogram(-window * width, window * width, bins))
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
            unmeasured |= Double.isNaN(residual[axis]) ? 1 << axis : 0;
            long steps = (long) Math.rint(residual[axis] * stepsPerUnit[axis]);
            sums[axis] += steps;
            squares[axis] += steps * steps;
            fourths[axis] += (steps * steps * steps * steps) >> FOURTH_BITS;
            histograms[axis].add(residual[axis]);
        }
    }

    /** Returns new ones that hold both these and those of the same layer from elsewhere. */
    public Residuals plus(Residuals other) {
        Residuals sum = none();
        for (Residuals part : List.of(this, other)) {
            sum.count += part.count;
            sum.unmeasured |= part.unmeasured;
            for (int axis = 0; axis < widths.length; axis++) {
                sum.sums[axis] += part.sums[axis];
                sum.squares[axis] += part.squares[axis];
                sum.fourths[axis] += part.fourths[axis];
                sum.histograms[axis].add(part.histograms[axis]);
            }
        }
        return sum;
    }

    /** Returns empty ones of the same layer. */
    public Residuals none() {
        return new Residuals(widths, window, histograms[0].columns().count());
    }

    public boolean has(int axis) {
        return (unmeasured & (1 << axis)) == 0;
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

    /** Returns the error of the width's square. It comes from the fourth moment, since residuals are seldom Gaussian. */
    public double varianceError(int axis) {
        double second = (double) squares[axis] / count,
                fourth = Math.scalb((double) fourths[axis], FOURTH_BITS) / count;
        return Math.sqrt(Math.max(0, fourth - second * second) / (count - 1))
                / (stepsPerUnit[axis] * stepsPerUnit[axis]);
    }

    public Histogram histogram(int axis) {
        return histograms[axis];
    }
}
