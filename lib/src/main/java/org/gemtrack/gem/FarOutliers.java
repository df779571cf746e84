package org.gemtrack.gem;

import java.util.Arrays;
import org.gemtrack.stats.Quantiles;

/** Finds the few hits that lie absurdly far from the rest, as a sentinel such as -999999 does. */
final class FarOutliers {
    /** No detector has a part that is this many times further out than all the others. */
    static final double FAR = 100;

    /** At most one hit in so many is an outlier. More are a group of their own. */
    static final int RARITY = 4;

    private FarOutliers() {}

    /**
     * Drops them from a list of hits, and returns how many are left.
     *
     * @param leastRadius the radius that the rest are taken to have, if theirs is smaller
     */
    static int drop(double[][] axes, int[] hits, int count, double leastRadius) {
        var squares = new double[count];
        for (double[] axis : axes) {
            double median = Quantiles.median(Arrays.stream(hits, 0, count).mapToDouble(hit -> axis[hit]));
            Arrays.setAll(squares, k -> squares[k] + Math.pow(axis[hits[k]] - median, 2));
        }
        double[] sorted = Arrays.stream(squares).sorted().toArray();
        int near = count - count / RARITY;
        while (near < count && sorted[near] < FAR * FAR * Math.max(sorted[near - 1], leastRadius * leastRadius)) {
            near++;
        }
        int kept = 0;
        for (int k = 0; k < count; k++) {
            if (squares[k] <= sorted[near - 1]) {
                hits[kept++] = hits[k];
            }
        }
        return kept;
    }
}
