package org.gemtrack.align.coarse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.stats.AffineRegression;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.PeakOverBackground;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * Fits the affine map that a {@link CorrelationPeak} suggests, by expectation-maximisation. Each cluster is either an expected point's image under a linear map,
 * with a Gaussian error, or else a stray that falls where the layer's clusters usually do.
 */
final class CorrelationFit {
    private static final int MOST_ITERATIONS = 60, BINS = 16;

    /** Beyond this χ², a pair has no weight. */
    private static final double FAR = 25;

    private final ClusterPairs pairs;
    private final Axes axes;
    private final Matrix2 floor;

    /** The density of all clusters, at each of them. */
    private final double[] densities;

    /**
     * The outcome of an iteration, and so the model of the next.
     *
     * @param scatter the residuals' covariance
     * @param gain in log-likelihood, over strays alone
     */
    record Fit(AffineRegression matched, Matrix2 map, Vector2 offset, Matrix2 scatter, double gain) {
        /** Returns the χ² of a pair, given the inverse of the scatter. */
        double chi2(Matrix2 inverse, double fromU, double fromV, double toU, double toV) {
            return inverse.form(
                    toU - map.uu() * fromU - map.uv() * fromV - offset.u(),
                    toV - map.vu() * fromU - map.vv() * fromV - offset.v());
        }
    }

    CorrelationFit(ClusterPairs pairs, Axes axes, Vector2 pitch, Outline box) {
        this.pairs = pairs;
        this.axes = axes;
        Vector2 size = box.size();
        double floorU = Math.max(pitch.u() / Math.sqrt(12), 1e-5 * size.u());
        double floorV = axes.across() == 1 ? 1 : Math.max(pitch.v() / Math.sqrt(12), 1e-5 * size.v());
        floor = Matrix2.diagonal(floorU * floorU, floorV * floorV);
        DoubleUnaryOperator alongU = profile(0, box.low().u(), Math.max(pitch.u(), size.u() / BINS));
        DoubleUnaryOperator alongV = axes.across() == 1
                ? v -> 1 / Math.sqrt(2 * Math.PI)
                : profile(1, box.low().v(), Math.max(pitch.v(), size.v() / BINS));
        densities = pairs.to.stream()
                .flatMapToDouble(to -> IntStream.range(0, to.length / 2)
                        .mapToDouble(k -> alongU.applyAsDouble(to[2 * k]) * alongV.applyAsDouble(to[2 * k + 1])))
                .toArray();
    }

    private DoubleUnaryOperator profile(int axis, double low, double bin) {
        var counts = new double[BINS + 1];
        DoubleToIntFunction index = at -> (int) Math.max(0, Math.min(BINS, Math.rint((at - low) / bin)));
        for (double[] to : pairs.to) {
            for (int k = axis; k < to.length; k += 2) {
                counts[index.applyAsInt(to[k])]++;
            }
        }
        double total = Arrays.stream(counts).sum();
        return at -> counts[index.applyAsInt(at)] / total / bin;
    }

    /** Returns the least scatter that the layer's pixels allow. */
    Matrix2 floor() {
        return floor;
    }

    /** Returns null if next to no cluster matches. */
    @Nullable
    Fit from(CorrelationPeak peak) {

        Vector2 width = peak.width();
        Matrix2 scatter =
                Matrix2.diagonal(width.u() * width.u(), width.v() * width.v()).plus(floor);
        var nothing = new AffineRegression(axes.across());
        var fit = new Fit(nothing, peak.map(), peak.offset(), scatter, Double.NEGATIVE_INFINITY);
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            Fit next = improve(fit);
            if (!(next.matched.weight() > 5 && next.scatter.determinant() > 0)) {
                return null;
            } else if (iteration > 3 && Math.abs(next.gain - fit.gain) < 0.5) {
                return next;
            }
            fit = next;
        }
        return fit;
    }

    private Fit improve(Fit fit) {
        Matrix2 inverse = fit.scatter.inverse();
        double peak = 1 / (2 * Math.PI * Math.sqrt(fit.scatter.determinant()));
        var ratios = new double[densities.length];
        var near = new ArrayList<Pair>();
        for (int event = 0, cluster = 0; event < pairs.events(); event++) {
            double[] from = pairs.from.get(event), to = pairs.to.get(event);
            for (int j = 0; j < to.length; j += 2, cluster++) {
                for (int i = 0; i < from.length; i += 2) {
                    double chi2 = fit.chi2(inverse, from[i], from[i + 1], to[j], to[j + 1]);
                    if (chi2 < FAR) {
                        double ratio = peak * Math.exp(-chi2 / 2) * 2 / from.length / densities[cluster];
                        ratios[cluster] += ratio;
                        near.add(new Pair(cluster, ratio, from[i], from[i + 1], to[j], to[j + 1]));
                    }
                }
            }
        }
        var mixture = PeakOverBackground.fit(ratios);
        var matched = new AffineRegression(axes.across());
        near.forEach(pair -> matched.add(
                mixture.weight(pair.cluster) * pair.ratio / ratios[pair.cluster],
                pair.fromU,
                pair.fromV,
                pair.toU,
                pair.toV));
        Matrix2 next = matched.map();
        return new Fit(
                matched, next, matched.offset(next), matched.scatter(next).plus(floor), mixture.logLikelihood());
    }

    /** A cluster and a point that it may be the image of, with its density as that over its density as a stray. */
    private record Pair(int cluster, double ratio, double fromU, double fromV, double toU, double toV) {}
}
