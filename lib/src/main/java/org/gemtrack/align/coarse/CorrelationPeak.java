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

    /** A turn or a tilt smears the bump, and so does a wide beam, so bins of every size are tried. */
    static CorrelationPeak of(ClusterPairs pairs, Matrix2 map, List<Vector2> fromBox, List<Vector2> toBox) {
        Vector2 a = map.times(fromBox.get(0)), b = map.times(fromBox.get(1));
        Vector2 low = toBox.get(0).minus(new Vector2(Math.max(a.u(), b.u()), Math.max(a.v(), b.v())));
        Vector2 range = toBox.get(1)
                .minus(new Vector2(Math.min(a.u(), b.u()), Math.min(a.v(), b.v())))
                .minus(low);
        Vector2 bin = range.times(1.0 / (BINS - 1));
        int[][] same = new int[BINS][BINS], mixed = new int[BINS][BINS];
        long allSame = pairs.same(filler(same, map, low, bin)), allMixed = pairs.mixed(filler(mixed, map, low, bin));
        var best = new CorrelationPeak(map, low, range, Double.NEGATIVE_INFINITY);
        for (; same.length >= 4; same = halved(same), mixed = halved(mixed), bin = bin.times(2)) {
            for (int i = 1; i < same.length; i++) {
                for (int j = 1; j < same.length; j++) {
                    int count = four(same, i, j);
                    int chance = four(mixed, i, j);
                    double excess = count < 3 || count * allMixed <= chance * allSame
                            ? 0
                            : ClusterPairs.excess(count, (double) allSame, chance, (double) allMixed);
                    if (excess > best.significance) {
                        best = new CorrelationPeak(map, low.plus(new Vector2(i * bin.u(), j * bin.v())), bin, excess);
                    }
                }
            }
        }
        return best;
    }

    private static ClusterPairs.Visitor filler(int[][] counts, Matrix2 map, Vector2 low, Vector2 bin) {
        return (fromU, fromV, toU, toV) -> {
            double i = (toU - map.uu() * fromU - map.uv() * fromV - low.u()) / bin.u();
            double j = bin.v() == 0 ? 0 : (toV - map.vu() * fromU - map.vv() * fromV - low.v()) / bin.v();
            if (i >= 0 && i < BINS && j >= 0 && j < BINS) {
                counts[(int) i][(int) j]++;
            }
        };
    }

    /** Returns the count of the four bins that meet at a corner. */
    private static int four(int[][] counts, int i, int j) {
        return counts[i][j] + counts[i - 1][j] + counts[i][j - 1] + counts[i - 1][j - 1];
    }

    private static int[][] halved(int[][] counts) {
        var halved = new int[counts.length / 2][counts.length / 2];
        for (int i = 0; i < halved.length; i++) {
            for (int j = 0; j < halved.length; j++) {
                halved[i][j] = four(counts, 2 * i + 1, 2 * j + 1);
            }
        }
        return halved;
    }
}
