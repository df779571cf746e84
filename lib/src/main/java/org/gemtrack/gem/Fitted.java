package org.gemtrack.gem;

import java.io.Serializable;
import java.util.Comparator;
import java.util.function.UnaryOperator;
import org.gemtrack.shape.Geometry;

/**
 * A shape that was fitted to some hits.
 *
 * @param hits their indices in the event, ascending
 * @param points how many were fitted: the hits at distinct places, or else their clusters
 */
@SuppressWarnings("ArrayRecordComponent")
public record Fitted(String shape, int[] hits, int points, Geometry geometry, double chi2, int ndf, double significance)
        implements Serializable {
    public static final Comparator<Fitted> LONGEST_FIRST = (a, b) -> Integer.compare(b.size(), a.size());

    public int size() {
        return hits.length;
    }

    /** Turns a fit to clusters into one of the hits behind them. */
    public Fitted expanded(UnaryOperator<int[]> hitsOf) {
        return new Fitted(shape, hitsOf.apply(hits), points, geometry, chi2, ndf, significance);
    }
}
