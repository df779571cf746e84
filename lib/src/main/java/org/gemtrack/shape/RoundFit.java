package org.gemtrack.shape;

import java.util.Arrays;

/** Fits a circle or a sphere to weighted points, which are first copied in. */
final class RoundFit {
    /** A radius so many times the points' spread is a line or a plane. */
    private static final double FLAT = 1e6;

    private static final int MOST_DESCENT_STEPS = 1000;

    /** The centre's coordinates, then the radius. */
    final double[] parameters;

    /** By axis, then by point. One more axis is room for their squared radii. */
    double[][] points;

    private final int dimension;
    private final Cholesky scatter;
    private final double[] mean, row, vector;

    /** Takes an array for the result, which may be longer than that. */
    RoundFit(int dimension, double[] parameters) {
        this.dimension = dimension;
        this.parameters = parameters;
        points = new double[dimension + 1][32];
        scatter = new Cholesky(dimension + 1);
        mean = new double[dimension];
        row = new double[dimension + 1];
        vector = new double[dimension + 1];
    }

    void reserve(int count) {
        if (count > points[0].length) {
            points = new double[dimension + 1][2 * count];
        }
    }

    /** Returns a coordinate of the points' weighted mean. */
    double mean(int axis) {
        return mean[axis];
    }

    /** Taubin's algebraic fit; false if the points are too flat or too few to have a centre. */
    boolean taubin(double[] weights, int count) {
        if (count == 3 && dimension == 2) {
            return throughThree();
        }
        double spread = centre(weights, count);
        if (!(spread > 0)) {
            return false;
        }
        // The fit is the least eigenvector of the scatter of (x, y, scaled r²), which inverse iteration finds.
        double root = Math.sqrt(spread), scale = 1 / (2 * root);
        sumScatter(weights, count, spread, scale);
        if (!leastEigenvector() || Math.abs(vector[dimension]) * FLAT < 1) {
            return false;
        }
        for (int a = 0; a < dimension; a++) {
            parameters[a] = mean[a] - vector[a] * root / vector[dimension];
        }
        parameters[dimension] = root / Math.abs(vector[dimension]);
        return true;
    }

    /** Sets the lower triangle. It takes a row at a time, so that every sum stays in a register. */
    private void sumScatter(double[] weights, int count, double spread, double scale) {
        double[] squares = points[dimension];
        Arrays.fill(squares, 0, count, -spread * scale);
        for (int a = 0; a < dimension; a++) {
            double[] axis = points[a];
            for (int k = 0; k < count; k++) {
                squares[k] += scale * (axis[k] - mean[a]) * (axis[k] - mean[a]);
            }
        }
        for (int a = 0; a <= dimension; a++) {
            for (int b = 0; b <= a; b++) {
                double[] one = points[a], other = points[b];
                double ofOne = a < dimension ? mean[a] : 0, ofOther = b < dimension ? mean[b] : 0, sum = 0;
                for (int k = 0; k < count; k++) {
                    sum += weights[k] * (one[k] - ofOne) * (other[k] - ofOther);
                }
                scatter.matrix[a * (dimension + 1) + b] = sum;
            }
        }
    }

    private boolean leastEigenvector() {
        int n = dimension + 1;
        double ridge = 1e-13 * (scatter.matrix[0] + scatter.matrix[n + 1] + scatter.matrix[n * n - 1]);
        for (int a = 0; a < n; a++) {
            scatter.matrix[a * n + a] += ridge;
            vector[a] = 0.37 * a * a + 0.11;
        }
        if (!scatter.factor()) {
            return false;
        }
        for (int round = 0; round < 30; round++) {
            System.arraycopy(vector, 0, row, 0, n);
            scatter.solve(vector);
            Vectors.normalise(vector);
            if (round > 0 && Vectors.dot(vector, row) > 1 - 1e-13) {
                break;
            }
        }
        return true;
    }

    /** Seeding tries many triples, and a triple needs no moments. */
    private boolean throughThree() {
        double[] xs = points[0], ys = points[1];
        double ax = xs[1] - xs[0], ay = ys[1] - ys[0], bx = xs[2] - xs[0], by = ys[2] - ys[0];
        double a = ax * ax + ay * ay, b = bx * bx + by * by, half = 0.5 / (ax * by - ay * bx);
        double x = (a * by - b * ay) * half, y = (b * ax - a * bx) * half;
        mean[0] = xs[0] + (ax + bx) * (1.0 / 3);
        mean[1] = ys[0] + (ay + by) * (1.0 / 3);
        parameters[0] = xs[0] + x;
        parameters[1] = ys[0] + y;
        parameters[2] = Math.sqrt(x * x + y * y);
        return x * x + y * y < FLAT * FLAT * (a + b) / 10;
    }

    /** Finds the weighted mean, and returns the mean squared distance from it; NaN if the points weigh nothing. */
    double centre(double[] weights, int count) {
        double total = 0, spread = 0;
        for (int k = 0; k < count; k++) {
            total += weights[k];
        }
        for (int a = 0; a < dimension; a++) {
            // Measure from the first point: far from the origin, raw moments cancel to noise.
            double sum = 0, squares = 0;
            for (int k = 0; k < count; k++) {
                double offset = points[a][k] - points[a][0];
                sum += weights[k] * offset;
                squares += weights[k] * offset * offset;
            }
            mean[a] = points[a][0] + sum / total;
            spread += (squares - sum * sum / total) / total;
        }
        return spread;
    }

    /**
     * The paper's Φ_circle, after {@link #centre}: from the barycentre, each point moves the centre by its own error.
     *
     * @return false if the cap on steps came first, as it does on short arcs
     */
    boolean descend(double[] weights, int count) {
        System.arraycopy(mean, 0, parameters, 0, dimension);
        for (int step = 0; step < MOST_DESCENT_STEPS; step++) {
            double total = 0, radius = 0, moved = 0;
            Arrays.fill(vector, 0);
            for (int k = 0; k < count; k++) {
                double square = 0;
                for (int a = 0; a < dimension; a++) {
                    row[a] = parameters[a] - points[a][k];
                    square += row[a] * row[a];
                }
                double distance = Math.sqrt(square), pull = distance > 0 ? weights[k] / distance : 0;
                total += weights[k];
                radius += weights[k] * distance;
                for (int a = 0; a < dimension; a++) {
                    vector[a] += pull * row[a];
                }
            }
            parameters[dimension] = radius / total;
            for (int a = 0; a < dimension; a++) {
                double move = mean[a] + parameters[dimension] * vector[a] / total - parameters[a];
                parameters[a] += move;
                moved += move * move;
            }
            if (Math.sqrt(moved) < 1e-6 * parameters[dimension]) {
                return true;
            }
        }
        return false;
    }
}
