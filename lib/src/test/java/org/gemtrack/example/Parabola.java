package org.gemtrack.example;

import java.util.Optional;
import org.gemtrack.shape.Points;
import org.gemtrack.shape.SimpleShape;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;

/** y = p0 + p1 x + p2 x². */
final class Parabola extends SimpleShape {
    Parabola() {
        super(/* parameters= */ 3, /* codimension= */ 1);
    }

    @Override
    protected Optional<double[]> fit(Points points, int[] hits, double[] weights, int count) {
        var rows = new double[count][];
        var ys = new ArrayRealVector(count);
        for (int k = 0; k < count; k++) {
            double w = Math.sqrt(weights[k]), x = points.at(0, hits[k]);
            rows[k] = new double[] {w, w * x, w * x * x};
            ys.setEntry(k, w * points.at(1, hits[k]));
        }
        var solver = new QRDecomposition(new Array2DRowRealMatrix(rows), /* threshold= */ 1e-9).getSolver();
        return solver.isNonSingular() ? Optional.of(solver.solve(ys).toArray()) : Optional.empty();
    }

    @Override
    protected double distanceSquared(double[] p, Points points, int hit) {
        double x = points.at(0, hit), slope = p[1] + 2 * p[2] * x;
        double miss = points.at(1, hit) - (p[0] + p[1] * x + p[2] * x * x);
        return miss * miss / (Math.pow(points.resolution(1), 2) + Math.pow(slope * points.resolution(0), 2));
    }
}
