package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.stats.Vector2;

/**
 * How a sensor's readout times a hit, in ns, and how the charges of a layer's two sides compare. What is not known is NaN.
 *
 * @param walk how much later a signal of unit size is. That falls as the inverse of the size
 * @param chargeRatio of y strips: the mean logarithm of a cluster's charge over that on the layer's x strips, and its width
 */
public record Electronics(double delay, double walk, double timeResolution, Vector2 chargeRatio)
        implements Serializable {
    public static final Electronics UNKNOWN = new Electronics(Double.NaN, Double.NaN, Double.NaN, Vector2.UNKNOWN);

    /** Returns a hit's time with the delay and the walk taken out, as far as they are known. */
    public double corrected(double time, double signal) {
        return time - (Double.isNaN(delay) ? 0 : delay) - (signal > 0 && !Double.isNaN(walk) ? walk / signal : 0);
    }
}
