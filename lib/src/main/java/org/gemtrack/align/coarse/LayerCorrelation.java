package org.gemtrack.align.coarse;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Mounting;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.stats.AffineRegression;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.PeakFinder;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * How a layer's clusters follow points where particles are expected: such a point is the cluster's place times the
 * matrix, plus the offset.
 *
 * @param scatter the covariance of a cluster about that, in the layer's own coordinates
 * @param significance by how many standard deviations events show it more than mixed events do
 */
record LayerCorrelation(Mounting mounting, Matrix2 matrix, Vector2 offset, Matrix2 scatter, double significance) {

    private static final int FEWEST_EVENTS = 10, MOUNTINGS_TRIED = 3;

    /**
     * An affine map fits any three pairs exactly, and its fitted scatter covers about three more. So six pairs are no
     * evidence of a correlation.
     */
    private static final int FITTED = 6;

    /** The log-likelihood by which another mounting must beat the nominal one. */
    private static final double HANDICAP = 10;

    /** Returns null if there is not even a hint of one. Unless it is scaled, its matrix is only a mounting. */
    static @Nullable LayerCorrelation of(ClusterPairs pairs, Axes axes, Vector2 pitch, boolean scaled) {
        if (pairs.events() < FEWEST_EVENTS) {
            return null;
        }
        Outline fromBox = ClusterPairs.box(pairs.from), toBox = ClusterPairs.box(pairs.to);
        var fitter = new CorrelationFit(pairs, axes, pitch, toBox);
        List<CorrelationPeak> peaks = Mounting.all(axes).parallelStream()
                .map(mounting -> CorrelationPeak.of(pairs, mounting.matrix().transposed(), fromBox, toBox))
                .sorted(Comparator.comparingDouble(peak -> -peak.significance()))
                .limit(MOUNTINGS_TRIED)
                .toList();
        return peaks.parallelStream()
                .filter(peak -> peak.significance() > peaks.get(0).significance() / 2)
                .map(fitter::from)
                .filter(Objects::nonNull)
                .max(Comparator.comparingDouble(CorrelationFit.Fit::gain))
                .map(fit -> of(fit.matched(), fitter.floor(), axes, scaled, significance(pairs, fit)))
                .filter(found -> Double.isFinite(found.offset.length()))
                .orElse(null);
    }

    private static LayerCorrelation of(
            AffineRegression matched, Matrix2 floor, Axes axes, boolean scaled, double significance) {
        // Axis by axis, since any mirroring agrees with any turn along some slanted line.
        ToDoubleFunction<Mounting> cost = mounting -> {
            Vector2 widths =
                    matched.scatter(mounting.matrix().transposed()).plus(floor).widths();
            return matched.weight() * Math.log(widths.u() * widths.v())
                    + (mounting.equals(Mounting.NOMINAL) ? 0 : HANDICAP);
        };
        Mounting mounting = Collections.min(Mounting.all(axes), Comparator.comparingDouble(cost));
        Matrix2 map =
                mounting.matrix().transposed().times(scaled ? credible(matched, mounting.matrix()) : Matrix2.IDENTITY);
        Matrix2 matrix = map.inverse();
        return new LayerCorrelation(
                mounting,
                matrix,
                matrix.times(matched.offset(map)).times(-1),
                matched.scatter(map).plus(floor),
                significance);
    }

    /**
     * Returns what the map does besides the mounting, as far as that can be believed. A regression on points that have
     * errors comes out too flat, and that must not pass for a tilt.
     */
    private static Matrix2 credible(AffineRegression matched, Matrix2 mounting) {
        Matrix2 rest = mounting.times(matched.map());
        Vector2 error = mounting.carry(matched.scatter(matched.map())).widths(),
                spread = matched.ofFrom().widths();
        var kept = new double[4];
        for (int k = 0; k < 4; k++) {
            int row = k / 2, column = k % 2;
            double plain = Matrix2.IDENTITY.at(row, column);
            double doubt = error.at(row)
                    / spread.at(column)
                    * (3 / Math.sqrt(matched.weight()) + 3 * error.at(column) / spread.at(column));
            double excess = Math.abs(rest.at(row, column) - plain);
            // No tilt within the range shrinks an axis to less than half.
            boolean possible = row != column || rest.at(row, column) > 0.5;
            kept[k] = excess > doubt && possible ? rest.at(row, column) : plain;
        }
        return new Matrix2(kept[0], kept[1], kept[2], kept[3]);
    }

    private static double significance(ClusterPairs pairs, CorrelationFit.Fit fit) {
        long[] same = new long[3], mixed = new long[3];
        double allSame = (double) pairs.same(counter(fit, same)), allMixed = (double) pairs.mixed(counter(fit, mixed));
        return IntStream.range(0, same.length)
                .mapToDouble(k -> PeakFinder.significance(
                        (double) Math.max(0, same[k] - FITTED), allSame, (double) mixed[k], allMixed))
                .max()
                .orElse(0);
    }

    /** Counts the pairs within one, two and three standard deviations. */
    private static ClusterPairs.Visitor counter(CorrelationFit.Fit fit, long[] counts) {
        Matrix2 inverse = fit.scatter().inverse();
        return (fromU, fromV, toU, toV) -> {
            double chi2 = fit.chi2(inverse, fromU, fromV, toU, toV);
            for (int k = 0; k < counts.length; k++) {
                counts[k] += chi2 < (k + 1) * (k + 1) ? 1 : 0;
            }
        };
    }

    boolean isSure() {
        return significance > FalseAlarm.sigmas(CorrelationPeak.BINS * CorrelationPeak.BINS);
    }

    /** Returns the width of the scatter along the axes of the expected points. */
    Vector2 width() {
        return matrix.carry(scatter).widths();
    }

    Vector2 place(Vector2 cluster) {
        return matrix.times(cluster).plus(offset);
    }

    /** Returns what the matrix does after the mounting. */
    Matrix2 rest() {
        return matrix.times(mounting.matrix().transposed());
    }

    /** Returns the same correlation with the expected points mapped by something near the identity, mounted, and then shifted. */
    LayerCorrelation moved(Matrix2 first, Mounting by, Vector2 shift) {
        Matrix2 map = by.matrix().times(first);
        return new LayerCorrelation(
                mounting.then(by), map.times(matrix), map.times(offset).plus(shift), scatter, significance);
    }
}
