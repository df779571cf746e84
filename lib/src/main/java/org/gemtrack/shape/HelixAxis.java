package org.gemtrack.shape;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.hits.Hits;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.PointValuePair;
import org.hipparchus.optim.SimpleValueChecker;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.NelderMeadSimplex;
import org.hipparchus.optim.nonlinear.scalar.noderiv.SimplexOptimizer;

/** Finds the direction about which one helix fits all hits best: from a grid of directions, and then by a simplex. */
final class HelixAxis {
    /** The directions tried, the best of them that a simplex starts from, and its steps. More cost only time. */
    private static final int GRID = 400, POLISHED = 4, MOST_STEPS = 120;

    private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

    /** In radians, half the grid's spacing. */
    private static final double FIRST_STEP = Math.sqrt(2 * Math.PI / GRID) / 2;

    private final int[] all;
    private final double[] ones;
    private final Points points;

    HelixAxis(Hits hits) {
        all = IntStream.range(0, hits.size()).filter(hits::isFinite).toArray();
        if (hits.dimension() != 3 || all.length < 5) {
            throw new IllegalArgumentException("the axis of a helix needs five or more hits in 3D");
        }
        ones = new double[all.length];
        Arrays.fill(ones, 1);
        // The resolution is not known yet, and matters only for the pitch below which turns merge.
        double unit = Math.max(Double.MIN_NORMAL, extent(hits) / 1000);
        var scaled = new double[3][hits.size()];
        for (int a = 0; a < 3; a++) {
            for (int hit : all) {
                scaled[a][hit] = hits.at(a, hit) / unit;
            }
        }
        points = new Points(scaled, new double[] {unit, unit, unit});
    }

    private double extent(Hits hits) {
        return IntStream.range(0, 3)
                .mapToObj(a ->
                        Arrays.stream(all).mapToDouble(hit -> hits.at(a, hit)).summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .max()
                .orElseThrow();
    }

    /** Returns a unit vector. A helix of many turns would slip through the grid, but lies along its longest axis. */
    double[] find() {
        Comparator<PointValuePair> byMisfit = Comparator.comparingDouble(PointValuePair::getValue);
        Stream<double[]> likeliest = IntStream.range(0, GRID)
                .mapToObj(index -> trial(onHemisphere(index)))
                .sorted(byMisfit)
                .limit(POLISHED)
                .map(PointValuePair::getPoint);
        double[] best = Stream.concat(likeliest, longestAxis())
                .map(this::polish)
                .min(byMisfit)
                .orElseThrow()
                .getPoint();
        Vectors.scale(best, Vectors.isForward(best) ? 1 : -1);
        return best;
    }

    private static double[] onHemisphere(int index) {
        double z = (index + 0.5) / GRID, across = Math.sqrt(1 - z * z);
        return new double[] {across * Math.cos(index * GOLDEN_ANGLE), across * Math.sin(index * GOLDEN_ANGLE), z};
    }

    private Stream<double[]> longestAxis() {
        var line = new LineModel(points);
        return line.fit(all, ones, all.length) ? Stream.of(line.direction) : Stream.empty();
    }

    private PointValuePair polish(double[] start) {
        var around = new FieldAxes(points, start);
        double[] tilt = new SimplexOptimizer(new SimpleValueChecker(1e-9, 0, MOST_STEPS))
                .optimize(
                        new ObjectiveFunction(
                                t -> trial(around.toInput(1, t[0], t[1], 1)).getValue()),
                        new NelderMeadSimplex(2, FIRST_STEP),
                        new InitialGuess(new double[2]),
                        GoalType.MINIMIZE,
                        MaxEval.unlimited())
                .getPoint();
        return trial(around.toInput(1, tilt[0], tilt[1], 1));
    }

    private PointValuePair trial(double[] axis) {
        Vectors.normalise(axis);
        var helix = new HelixModel(points, new FieldAxes(points, axis));
        double misfit = helix.fit(all, ones, all.length)
                ? Arrays.stream(all).mapToDouble(helix::distanceSquared).sum()
                : Double.NaN;
        return new PointValuePair(axis, Double.isFinite(misfit) ? misfit : Double.MAX_VALUE);
    }
}
