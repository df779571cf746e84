package org.gemtrack.shape;

import java.util.Arrays;

/** Geometric least squares by Gauss and Newton, and the errors that it gives. */
final class Refinement {
    /** From an algebraic fit, two or three steps are enough. The cap ends a fit to hits of another shape. */
    private static final int MOST_STEPS = 10;

    /** A shape that gives its residuals and their derivatives at its present parameters. */
    interface Linearisable {
        /** Calls {@link #add} for each residual of a hit. */
        void addTo(Refinement refinement, int hit);
    }

    private final Cholesky normal;
    private final double[] step;
    private final double[] taken;
    private double chi2;
    private boolean determined;

    Refinement(int parameters) {

        step = new double[parameters];
        taken = new double[parameters];
        normal = new Cholesky(parameters);
    }

    /** Takes a residual's derivative by each parameter. */
    void add(double residual, double variance, double... gradient) {
        double weight = 1 / variance;
        chi2 += weight * residual * residual;
        for (int a = 0; a < step.length; a++) {
            step[a] -= weight * gradient[a] * residual;
            for (int b = 0; b <= a; b++) {
                normal.matrix[a * step.length + b] += weight * gradient[a] * gradient[b];
            }
        }
    }

    /** Moves the parameters, which the residuals read, for as long as χ² falls. */
    void minimise(double[] parameters, Linearisable residuals, int[] hits, int count) {
        linearise(residuals, hits, count);
        for (int round = 0; round < MOST_STEPS && determined; round++) {
            double before = chi2;
            System.arraycopy(parameters, 0, taken, 0, taken.length);
            normal.solve(step);
            for (int a = 0; a < step.length; a++) {
                parameters[a] += step[a];
            }
            linearise(residuals, hits, count);
            if (!(chi2 <= before)) {
                System.arraycopy(taken, 0, parameters, 0, taken.length);
                linearise(residuals, hits, count);
                return;
            } else if (chi2 > before - 1e-3) {
                return;
            }
        }
    }

    /** Finds the errors at the present parameters. */
    void linearise(Linearisable residuals, int[] hits, int count) {
        Arrays.fill(normal.matrix, 0);
        Arrays.fill(step, 0);
        chi2 = 0;
        for (int k = 0; k < count; k++) {
            residuals.addTo(this, hits[k]);
        }
        determined = normal.factor();
    }

    boolean isDetermined() {
        return determined;
    }

    /** Returns the error of a parameter; infinite if the hits do not determine them all. */
    double error(int parameter) {
        var gradient = new double[step.length];
        gradient[parameter] = 1;
        return determined ? Math.sqrt(normal.inverseSquare(gradient)) : Double.POSITIVE_INFINITY;
    }

    /**
     * Returns the covariance of a vector that moves along some directions, row after row.
     *
     * @param gradients for each direction, how far the vector moves along it with each parameter; they are spoiled
     */
    double[] covariance(double[][] directions, double[]... gradients) {
        int n = directions[0].length;
        var covariance = new double[n * n];
        for (double[] ofOne : gradients) {
            normal.inverseSquare(ofOne);
        }
        for (int one = 0; one < directions.length; one++) {
            for (int other = 0; other < directions.length; other++) {
                double shared = Vectors.dot(gradients[one], gradients[other]);
                for (int i = 0; i < covariance.length; i++) {
                    covariance[i] += shared * directions[one][i / n] * directions[other][i % n];
                }
            }
        }
        return covariance;
    }
}
