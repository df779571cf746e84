package org.gemtrack.align.coarse;

import java.util.List;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;

/**
 * The place where the differences between two sets of points pile up most, beyond what mixed events give.
 *
 * @param map what was applied to the first set
 * @param width the size of the bins in which it stood out most
 */
record CorrelationPeak(Matrix2 map, Vector2 offset, Vector2 width, double significance) {
    private static final int BINS = 256;

    /** A turn or a tilt smears the peak, and so does a wide beam, so bins of every size are tried. */
    static CorrelationPeak of(ClusterPairs pairs, Matrix2 map, List<Vector2> fromBox, List<Vector2> toBox) {
        Vector2 a = map.times(fromBox.get(0)), b = map.times(fromBox.get(1));
        Vector2 low = toBox.get(0).minus(new Vector2(Math.max(a.u(), b.u()), Math.max(a.v(), b.v())));
        Vector2 range = toBox.get(1)
                .minus(new Vector2(Math.min(a.u(), b.u()), Math.min(a.v(), b.v())))
                .minus(low);
        Vector2 bin = range.times(1.0 / (BINS - 1));
        int[] same = new int[BINS * BINS], mixed = new int[BINS * BINS];
        double allSame = (double) pairs.same(filler(same, map, low, bin));
        double allMixed = (double) pairs.mixed(filler(mixed, map, low, bin)), share = allSame / (allSame + allMixed);
        var best = new CorrelationPeak(map, low, range, 0);
        for (int bins = BINS; bins >= 4; bins /= 2, bin = bin.times(2)) {
            for (int i = 1; i < bins; i++) {
                for (int j = 1; j < bins; j++) {
                    int count = four(same, i, j), chance = count < 3 ? 0 : four(mixed, i, j);
                    double expected = (count + chance) * share, variance = expected * (1 - expected / allSame);
                    // The excess is under twice the Gaussian one, which spares most bins their logarithms.
                    double surplus = count - expected, least = best.significance / 2;
                    if (count >= 3 && surplus > 0 && surplus * surplus > variance * least * least) {
                        double excess = ClusterPairs.excess(count, allSame, chance, allMixed);
                        var corner = new Vector2(i * bin.u(), j * bin.v());
                        best = excess > best.significance
                                ? new CorrelationPeak(map, low.plus(corner), bin, excess)
                                : best;
                    }
                }
            }
            rebin(same, bins / 2);
            rebin(mixed, bins / 2);
        }
        return best;
    }

    private static ClusterPairs.Visitor filler(int[] counts, Matrix2 map, Vector2 low, Vector2 bin) {
        double perU = 1 / bin.u(), perV = bin.v() == 0 ? 0 : 1 / bin.v();
        double uu = map.uu(), uv = map.uv(), vu = map.vu(), vv = map.vv(), lowU = low.u(), lowV = low.v();
        return (fromU, fromV, toU, toV) -> {
            double i = (toU - uu * fromU - uv * fromV - lowU) * perU, j = (toV - vu * fromU - vv * fromV - lowV) * perV;
            if (i >= 0 && i < BINS && j >= 0 && j < BINS) {
                counts[BINS * (int) i + (int) j]++;
            }
        };
    }

    /** Returns the count of the four bins that meet at a corner, so that no bin's edge can split the peak. */
    private static int four(int[] counts, int i, int j) {
        int at = BINS * i + j;
        return counts[at] + counts[at - 1] + counts[at - BINS] + counts[at - BINS - 1];
    }

    /** Merges bins two by two, in place, to leave so many along each axis. */
    private static void rebin(int[] counts, int bins) {
        for (int i = 0; i < bins; i++) {
            for (int j = 0; j < bins; j++) {
                counts[BINS * i + j] = four(counts, 2 * i + 1, 2 * j + 1);
            }
        }
    }
}
