package org.gemtrack.layer;

import java.io.Serializable;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.detector.Efficiency;
import org.jspecify.annotations.Nullable;

/** One layer's efficiency and unbiased residuals. The sums are integers, so tallies add exactly in any order. */
public final class LayerTally implements Serializable {
    private static final long serialVersionUID = 1;

    /** Steps in a resolution. */
    private static final double STEPS = 256;

    private static final int BINS = 41;

    private final double[] resolution;
    private final double window;
    private final long[] sums;
    private final long[] squares;
    private final long[][] histograms;
    long probes;
    long passes;
    private long residuals;

    LayerTally(double[] resolution, double window) {
        this.resolution = resolution;
        this.window = window;
        sums = new long[resolution.length];
        squares = new long[resolution.length];
        histograms = new long[resolution.length][BINS];
    }

    /** For gemtrack's own jobs, and no part of the API. Takes the residuals' widths, and how many of those are tallied. */
    public static LayerTally of(double[] widths, double window) {
        return new LayerTally(widths.clone(), window);
    }

    /**
     * For gemtrack's own jobs, and no part of the API. Counts a track that tested the layer, with its residual if it found a
     * hit. A slow particle's may be outside the window, and still passes.
     */
    public void addTest(double @Nullable [] found) {
        probes++;
        if (found != null) {
            passes++;
            var residual = new double[sums.length];
            boolean inside = true;
            for (int a = 0; a < sums.length; a++) {
                residual[a] = Double.isNaN(found[a]) ? 0 : found[a] / resolution[a];
                inside &= Math.abs(residual[a]) < window;
            }
            if (inside) {
                addResidual(residual);
            }
        }
    }

    /** Takes a residual within the window, in resolutions. */
    void addResidual(double[] residual) {
        residuals++;
        for (int a = 0; a < sums.length; a++) {
            long steps = (long) Math.rint(residual[a] * STEPS);
            sums[a] += steps;
            squares[a] += steps * steps;
            histograms[a][(int) (BINS / 2.0 * (1 + residual[a] / window))]++;
        }
    }

    /** Returns a tally to which others can be added without changing this one. */
    public LayerTally copy() {
        return new LayerTally(resolution, window).add(this);
    }

    /** Adds the tally of the same layer from another probe of the same survey. */
    public LayerTally add(LayerTally other) {
        probes += other.probes;
        passes += other.passes;
        residuals += other.residuals;
        for (int a = 0; a < sums.length; a++) {
            sums[a] += other.sums[a];
            squares[a] += other.squares[a];
            for (int bin = 0; bin < BINS; bin++) {
                histograms[a][bin] += other.histograms[a][bin];
            }
        }
        return this;
    }

    /** Returns the number of tracks that crossed the layer and stand without it. */
    public long probes() {
        return probes;
    }

    /** Returns how many of those have a hit near them in the layer. */
    public long passes() {
        return passes;
    }

    /** Returns the share of probes that passed; NaN without any, as are its bounds. */
    public double efficiency() {
        return (double) passes / probes;
    }

    /** Returns the lower end of the 68.27% Clopper–Pearson interval. */
    public double efficiencyLow() {
        return new Efficiency(probes, passes, 0).low();
    }

    /** Returns the upper end of that interval. */
    public double efficiencyHigh() {
        return new Efficiency(probes, passes, 0).high();
    }

    /** Returns the number of residuals. */
    public long residuals() {
        return residuals;
    }

    /** Returns the mean of hit minus track on an axis, in the input's unit; NaN without residuals. */
    public double residualMean(int axis) {
        return sums[axis] / STEPS / residuals * resolution[axis];
    }

    /** Returns the residuals' standard deviation; NaN without two. */
    public double residualWidth(int axis) {
        double spread = Math.max(0, squares[axis] - (double) sums[axis] * sums[axis] / residuals);
        return Math.sqrt(spread / (residuals - 1)) / STEPS * resolution[axis];
    }

    /** Returns the residuals' counts in equal bins, by the middle of each. */
    public SortedMap<Double, Long> residualHistogram(int axis) {
        var histogram = new TreeMap<Double, Long>();
        for (int bin = 0; bin < BINS; bin++) {
            histogram.put(((2.0 * bin + 1) / BINS - 1) * window * resolution[axis], histograms[axis][bin]);
        }
        return histogram;
    }
}
