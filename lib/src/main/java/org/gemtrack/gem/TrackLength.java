package org.gemtrack.gem;

import org.gemtrack.shape.Curve;

/** The part of a curve that some hits cover. */
public final class TrackLength {
    /** A track shorter than this, in resolutions, is a blob and has no direction. */
    public static final double SHORTEST = 8;

    private TrackLength() {}

    /** Returns the length of the stretch of a curve from which these hits were likely drawn. */
    public static double of(Curve curve, int[] hits, int count) {
        return of(span(curve, hits, count), count);
    }

    /** Returns the distance along a curve between the outermost of these hits. */
    public static double span(Curve curve, int[] hits, int count) {
        double low = Double.MAX_VALUE, high = -Double.MAX_VALUE;
        for (int k = 0; k < count; k++) {
            double along = curve.position(hits[k]);
            low = along < low ? along : low;
            high = along > high ? along : high;
        }
        return high - low;
    }

    /** The outermost of some hits fall short of the ends, by a spacing each. */
    public static double of(double span, int count) {
        return Math.max(SHORTEST, span * (count + 1) / Math.max(1, count - 1));
    }
}
