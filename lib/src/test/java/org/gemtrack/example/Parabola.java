package org.gemtrack.example;

import org.gemtrack.shape.Curve;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Model;
import org.gemtrack.shape.Points;
import org.gemtrack.shape.Shape;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;

/** y = a + b x + c x², with x measured from the first hit. */
record Parabola() implements Shape {
    @Override
    public String label() {
        return "parabola";
    }

    @Override
    public boolean suits(int dimension) {
        return dimension == 2;
    }

    @Override
    public Model model(Points points) {
        return new Curve() {
            private double origin;
            private double[] c = {};

            @Override
            public int parameters() {
                return 3;
            }

            @Override
            public int codimension() {
                return 1;
            }

            @Override
            public boolean fit(int[] hits, double[] weights, int count) {
                origin = points.scaled(0, hits[0]);
                var rows = new double[count][];
                var ys = new double[count];
                for (int k = 0; k < count; k++) {
                    double w = Math.sqrt(weights[k]), x = position(hits[k]);
                    rows[k] = new double[] {w, w * x, w * x * x};
                    ys[k] = w * points.scaled(1, hits[k]);
                }
                var solver = new QRDecomposition(new Array2DRowRealMatrix(rows), 1e-9).getSolver();
                c = solver.isNonSingular()
                        ? solver.solve(new ArrayRealVector(ys)).toArray()
                        : c;
                return solver.isNonSingular();
            }

            @Override
            public double position(int hit) {
                return points.scaled(0, hit) - origin;
            }

            @Override
            public double distanceSquared(int hit) {
                double x = position(hit), slope = c[1] + 2 * c[2] * x;
                return Math.pow(points.scaled(1, hit) - c[0] - c[1] * x - c[2] * x * x, 2) / (1 + slope * slope);
            }

            @Override
            public Geometry measure(int[] hits, int count) {
                double x = -c[1] / (2 * c[2]), unitX = points.resolution(0), unitY = points.resolution(1);
                return Geometry.at(unitX * (origin + x), unitY * (c[0] + c[1] * x / 2))
                        .with("c", c[2] * unitY / (unitX * unitX), Double.POSITIVE_INFINITY);
            }
        };
    }
}
