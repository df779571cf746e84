package org.gemtrack.align.coarse;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleToIntFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.gemtrack.detector.Axes;
import org.gemtrack.stats.AffineRegression;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * Fits the affine map that a {@link CorrelationPeak} suggests, by expectation-maximisation. Each cluster is either an expected point's image under a linear map,
 * with a Gaussian error, or else a stray that falls where the layer's clusters usually do.
 */
final class CorrelationFit {
    private static final int MOST_ITERATIONS = 60, BINS = 16;

    /** Beyond this χ², a pair has no weight. */
    private static final double FAR = 50;

    private final ClusterPairs pairs;
    private final Axes axes;
    private final Matrix2 floor;

    /** The density of all clusters, at each of them. */
    private final List<double[]> densities;

    /**
     * The outcome of an iteration, and so the model of the next: the matches for each point, the strays for each event,
     * the residuals' covariance, and the gain in log-likelihood over strays alone.
     */
    record Fit(
            AffineRegression matched,
            Matrix2 map,
            Vector2 offset,
            Matrix2 scatter,
            double matches,
            double strays,
            double gain) {
        /** Returns the χ² of a pair, given the inverse of the scatter. */
        double chi2(Matrix2 inverse, double fromU, double fromV, double toU, double toV) {
            return inverse.form(
                    toU - map.uu() * fromU - map.uv() * fromV - offset.u(),
                    toV - map.vu() * fromU - map.vv() * fromV - offset.v());
        }
    }

    CorrelationFit(ClusterPairs pairs, Axes axes, Vector2 pitch, List<Vector2> box) {
        this.pairs = pairs;
        this.axes = axes;
        Vector2 size = box.get(1).minus(box.get(0));
        double floorU = Math.max(pitch.u() / Math.sqrt(12), 1e-5 * size.u());
        double floorV = axes.across() == 1 ? 1 : Math.max(pitch.v() / Math.sqrt(12), 1e-5 * size.v());
        floor = Matrix2.diagonal(floorU * floorU, floorV * floorV);
        DoubleUnaryOperator alongU = profile(0, box.get(0).u(), Math.max(pitch.u(), size.u() / BINS));
        DoubleUnaryOperator alongV = axes.across() == 1
                ? v -> 1 / Math.sqrt(2 * Math.PI)
                : profile(1, box.get(0).v(), Math.max(pitch.v(), size.v() / BINS));
        densities = pairs.to.stream()
                .map(to -> IntStream.range(0, to.length / 2)
                        .mapToDouble(k -> alongU.applyAsDouble(to[2 * k]) * alongV.applyAsDouble(to[2 * k + 1]))
                        .toArray())
                .toList();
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
        double clusters =
                densities.stream().mapToInt(event -> event.length).average().orElse(0);
        Vector2 width = peak.width();
        Matrix2 scatter =
                Matrix2.diagonal(width.u() * width.u(), width.v() * width.v()).plus(floor);
        var nothing = new AffineRegression(axes.across());
        var fit = new Fit(nothing, peak.map(), peak.offset(), scatter, 0.3, clusters, Double.NEGATIVE_INFINITY);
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
        var matched = new AffineRegression(axes.across());
        Matrix2 inverse = fit.scatter.inverse();
        double height = fit.matches / (2 * Math.PI * Math.sqrt(fit.scatter.determinant()));
        double gain = 0, points = 0, strays = 0;
        for (int event = 0; event < pairs.events(); event++) {
            double[] from = pairs.from.get(event), to = pairs.to.get(event), shares = new double[from.length / 2];
            points += shares.length;
            for (int j = 0; j < to.length; j += 2) {
                double density = densities.get(event)[j / 2], total = fit.strays * density;
                for (int i = 0; i < from.length; i += 2) {
                    double chi2 = fit.chi2(inverse, from[i], from[i + 1], to[j], to[j + 1]);
                    shares[i / 2] = chi2 < FAR ? height * Math.exp(-chi2 / 2) : 0;
                    total += shares[i / 2];
                }
                for (int i = 0; i < from.length; i += 2) {
                    if (shares[i / 2] > 1e-4 * total) {
                        matched.add(shares[i / 2] / total, from[i], from[i + 1], to[j], to[j + 1]);
                    }
                }
                strays += fit.strays * density / total;
                gain += Math.log(total / density);
            }
        }
        gain -= fit.matches * points + fit.strays * pairs.events();
        Matrix2 next = matched.map();
        double share = matched.weight() / points, background = (strays + 1) / pairs.events();
        return new Fit(
                matched, next, matched.offset(next), matched.scatter(next).plus(floor), share, background, gain);
    }
}
