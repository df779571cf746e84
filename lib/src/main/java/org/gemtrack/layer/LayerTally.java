package org.gemtrack.layer;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.monitor.Residuals;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.stats.Histogram;
import org.jspecify.annotations.Nullable;

/** One layer's efficiency and unbiased residuals. The sums are integers, so tallies add exactly in any order. */
public final class LayerTally implements Serializable {
    private static final long serialVersionUID = 2;

    Residuals residuals;
    long probes;
    long passes;

    LayerTally(double[] resolution, double window) {
        this(new Residuals(resolution, window));
    }

    private LayerTally(Residuals residuals) {
        this.residuals = residuals;
    }

    /** Returns an empty one. It takes the residuals' widths, and how many of those are tallied. */
    public static LayerTally of(double[] widths, double window) {
        return new LayerTally(widths.clone(), window);
    }

    /** Counts a track that tested the layer, with its residual if it found a hit. One outside the window still passes. */
    public void addTest(double @Nullable [] found) {
        probes++;
        if (found != null) {
            passes++;
            residuals.add(Arrays.stream(found)
                    .map(value -> Double.isNaN(value) ? 0 : value)
                    .toArray());
        }
    }

    /** Returns a tally to which others can be added without changing this one. */
    public LayerTally copy() {
        return new LayerTally(residuals.none()).add(this);
    }

    /** Adds the tally of the same layer from another probe of the same survey. */
    public LayerTally add(LayerTally other) {
        probes += other.probes;
        passes += other.passes;
        residuals = residuals.plus(other.residuals);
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
        return residuals.count();
    }

    /** Returns the mean of hit minus track on an axis, in the input's unit; NaN without residuals. */
    public double residualMean(int axis) {
        return residuals.mean(axis);
    }

    /** Returns the residuals' standard deviation; NaN without two. */
    public double residualWidth(int axis) {
        return residuals.width(axis);
    }

    /** Returns the residuals' counts in equal bins, by the middle of each. */
    public SortedMap<Double, Long> residualHistogram(int axis) {
        Histogram counts = residuals.histogram(axis);
        var histogram = new TreeMap<Double, Long>();
        for (int bin = 0; bin < counts.columns().count(); bin++) {
            histogram.put(counts.columns().middle(bin), counts.at(bin, 0));
        }
        return histogram;
    }
}
