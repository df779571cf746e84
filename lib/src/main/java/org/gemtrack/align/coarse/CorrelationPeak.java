package org.gemtrack.align.coarse;

import org.gemtrack.geometry.Outline;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.PeakFinder;
import org.gemtrack.stats.Vector2;

/**
 * The place where the differences between two sets of points pile up most, beyond what mixed events give.
 *
 * @param map what was applied to the first set
 * @param width the size of the bins in which it stood out most. A turn or a tilt smears it, and so does a wide beam
 */
record CorrelationPeak(Matrix2 map, Vector2 offset, Vector2 width, double significance) {
    /** Along each axis. */
    static final int BINS = 256;

    static CorrelationPeak of(ClusterPairs pairs, Matrix2 map, Outline fromBox, Outline toBox) {
        Vector2 a = map.times(fromBox.low()), b = map.times(fromBox.high());
        Vector2 low = toBox.low().minus(Vector2.of(axis -> Math.max(a.at(axis), b.at(axis))));
        Vector2 high = toBox.high().minus(Vector2.of(axis -> Math.min(a.at(axis), b.at(axis))));
        Vector2 bin = high.minus(low).times(1.0 / (BINS - 1));
        int[] same = new int[bin.v() == 0 ? BINS : BINS * BINS], mixed = new int[same.length];
        long allSame = pairs.same(filler(same, map, low, bin)), allMixed = pairs.mixed(filler(mixed, map, low, bin));
        PeakFinder.Excess peak = new PeakFinder(same, mixed, BINS, (double) allSame, (double) allMixed).find(4);
        return new CorrelationPeak(
                map,
                low.plus(Vector2.of(axis -> peak.place().at(axis) * bin.at(axis))),
                bin.times(peak.size()),
                peak.significance());
    }

    private static ClusterPairs.Visitor filler(int[] counts, Matrix2 map, Vector2 low, Vector2 bin) {
        double perU = 1 / bin.u(), perV = bin.v() == 0 ? 0 : 1 / bin.v();
        return (fromU, fromV, toU, toV) -> {
            double column = (toU - map.uu() * fromU - map.uv() * fromV - low.u()) * perU,
                    row = (toV - map.vu() * fromU - map.vv() * fromV - low.v()) * perV;
            if (column >= 0 && column < BINS && row >= 0 && row < BINS) {
                counts[BINS * (int) row + (int) column]++;
            }
        };
    }
}
