package org.gemtrack.shape;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Fits a circle or a sphere to weighted points, which are first copied in, and measures angles around the circle. */
final class RoundFit {
    /** A radius so many times the points' spread is a line or a plane. */
    private static final double FLAT = 1e6;

    /** The paper sets no bound, and its descent would take far longer on a short arc. */
    private static final int MOST_DESCENT_STEPS = 1000;

    /** Inverse iteration needs two or three rounds on a round shape. The cap ends it on one that is not. */
    private static final int MOST_ROUNDS = 30;

    /** The centre's coordinates, then the radius. */
    final double[] parameters;

    /** By axis, then by point. One more axis is room for their squared radii. */
    final double[][] points;

    private final int dimension;
    private final Cholesky scatter;
    private final Moments moments;
    private final double[] row, vector;

    /** 0, 1, 2 and so on: every point. */
    private int[] all = {};

    /** From the centre to the points' mean. Angles are measured from it, so that they jump where there is no point. */
    private double markX, markY;

    /** Takes an array for the result, which may be longer than that. */
    RoundFit(int dimension, double[] parameters) {
        this.dimension = dimension;
        this.parameters = parameters;
        points = new double[dimension + 1][0];
        scatter = new Cholesky(dimension + 1);
        moments = new Moments(new Points(points, new double[0]));
        row = new double[dimension + 1];
        vector = new double[dimension + 1];
    }

    void reserve(int count) {
        if (count > points[0].length) {
            Arrays.setAll(points, axis -> new double[2 * count]);
            all = IntStream.range(0, 2 * count).toArray();
        }
    }

    /** Returns the angle of an offset from the centre, from -π to π, which is zero in the middle of the points. */
    double angle(double x, double y) {
        return Vectors.angle(markX * y - markY * x, markX * x + markY * y);
    }

    /** Returns the angle from the x axis to that middle. */
    double middle() {
        return Vectors.angle(markY, markX);
    }

    private void markMiddle() {
        markX = moments.mean[0] - parameters[0];
        markY = moments.mean[1] - parameters[1];
        markX = markX == 0 && markY == 0 ? 1 : markX;
    }

    /** Returns false if the points are too flat or too few to have a centre. */
    boolean fit(double[] weights, int count) {
        boolean curved = (count == 3 && dimension == 2) ? throughThree() : taubin(weights, count);
        markMiddle();
        return curved;
    }

    /** Taubin's algebraic fit is the least eigenvector of the covariance of x, y and a scaled r² about the mean. */
    private boolean taubin(double[] weights, int count) {
        double[] mean = moments.mean, squares = points[dimension];
        Arrays.fill(squares, 0, count, 0);
        if (!moments.take(all, weights, count) || !(moments.trace() > 0)) {
            return false;
        }
        double spread = Math.sqrt(moments.trace()), scale = 1 / (2 * spread);
        for (int a = 0; a < dimension; a++) {
            double[] axis = points[a];
            for (int k = 0; k < count; k++) {
                squares[k] += scale * (axis[k] - mean[a]) * (axis[k] - mean[a]);
            }
        }
        moments.take(all, weights, count);
        if (!leastEigenvector() || Math.abs(vector[dimension]) * FLAT < 1) {
            return false;
        }
        for (int a = 0; a < dimension; a++) {
            parameters[a] = mean[a] - vector[a] * spread / vector[dimension];
        }
        parameters[dimension] = spread / Math.abs(vector[dimension]);
        return true;
    }

    /** Inverse iteration, from a start that no symmetry makes special. Without a ridge, exact hits would be singular. */
    private boolean leastEigenvector() {
        int n = dimension + 1;
        double ridge = 1e-13 * moments.trace();
        System.arraycopy(moments.covariance, 0, scatter.matrix, 0, n * n);
        for (int a = 0; a < n; a++) {
            scatter.matrix[a * n + a] += ridge;
            vector[a] = 0.37 * a * a + 0.11;
        }
        if (!scatter.factor()) {
            return false;
        }
        for (int round = 0; round < MOST_ROUNDS; round++) {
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
        moments.mean[0] = xs[0] + (ax + bx) * (1.0 / 3);
        moments.mean[1] = ys[0] + (ay + by) * (1.0 / 3);
        parameters[0] = xs[0] + x;
        parameters[1] = ys[0] + y;
        parameters[2] = Math.sqrt(x * x + y * y);
        return x * x + y * y < FLAT * FLAT * (a + b) / 10;
    }

    /**
     * The paper's Φ_circle, after {@link #fit}: from the barycentre, each point moves the centre by its own error.
     *
     * @return false if the cap on steps came first, as it does on short arcs
     */
    boolean descend(double[] weights, int count) {
        double[] mean = moments.mean;
        System.arraycopy(mean, 0, parameters, 0, dimension);
        boolean settled = false;
        for (int step = 0; step < MOST_DESCENT_STEPS && !settled; step++) {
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
            settled = Math.sqrt(moved) < 1e-6 * parameters[dimension];
        }
        markMiddle();
        return settled;
    }
}
