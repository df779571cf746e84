package org.gemtrack.shape;

import java.util.Arrays;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The model of a {@link SimpleShape}. It takes the shape's extent from the spread of its hits: without one, a shape
 * through any few noise hits would seem as dense as a point, and outdo every real track.
 */
class SimpleModel implements Model {
    /** A uniform spread over a side s has the variance s² / 12. */
    private static final double SIDE_SQUARED_PER_VARIANCE = 12;

    final Points points;
    final Moments moments;

    private final SimpleShape shape;

    private double[] values = {};

    SimpleModel(SimpleShape shape, Points points) {
        this.shape = shape;

        this.points = points;
        moments = new Moments(points);
    }

    @Override
    public int parameters() {
        return shape.parameters;
    }

    @Override
    public int codimension() {
        return shape.codimension;
    }

    @Override
    public boolean fit(int[] hits, double[] weights, int count) {
        if (!moments.take(hits, weights, count)) {
            return false;
        }
        var fitted = shape.fit(points, hits, weights, count)
                .filter(all -> Arrays.stream(all).allMatch(Double::isFinite));
        values = fitted.orElse(values);
        return fitted.isPresent();
    }

    @Override
    public double distanceSquared(int hit) {
        return shape.distanceSquared(values, points, hit);
    }

    @Override
    public double volume() {
        return Model.super.volume() * area();
    }

    /** Returns the area of a flat patch with the hits' widest spreads, and no side under one resolution. */
    double area() {
        int n = points.dimension();
        var covariance = new double[n][];
        Arrays.setAll(covariance, a -> Arrays.copyOfRange(moments.covariance, a * n, (a + 1) * n));
        return Arrays.stream(new SingularValueDecomposition(new Array2DRowRealMatrix(covariance)).getSingularValues())
                .limit(n - shape.codimension)
                .map(variance -> Math.sqrt(Math.max(1, SIDE_SQUARED_PER_VARIANCE * variance)))
                .reduce(1, (area, side) -> area * side);
    }

    @Override
    public Geometry measure(int[] hits, int count) {
        Geometry geometry = Geometry.at(moments.place());
        for (int p = 0; p < values.length; p++) {
            geometry = geometry.with("p" + p, values[p], Double.NaN);
        }
        return geometry;
    }

    /** Orders hits along their principal axis, which understates the length of a curve that turns back. */
    static final class OfCurve extends SimpleModel implements Curve {
        private final double[] axis;

        OfCurve(SimpleShape shape, Points points) {
            super(shape, points);
            axis = new double[points.dimension()];
        }

        @Override
        public boolean fit(int[] hits, double[] weights, int count) {
            boolean fitted = super.fit(hits, weights, count);
            // One hit has no axis, and may still fix a curve of few parameters.
            moments.principalAxis(axis);
            Vectors.normalise(axis);
            return fitted;
        }

        /** A curve's volume is for a unit of its length. */
        @Override
        double area() {
            return 1;
        }

        @Override
        public double position(int hit) {
            double along = 0;
            for (int a = 0; a < axis.length; a++) {
                along += axis[a] * (points.scaled(a, hit) - moments.mean[a]);
            }
            return along;
        }
    }
}
