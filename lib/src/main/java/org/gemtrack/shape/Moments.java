package org.gemtrack.shape;

import java.util.Arrays;

/** The weighted mean and covariance of scaled points, and their principal axis. */
final class Moments {
    /** So many squarings tell apart any two eigenvalues that differ by more than rounding. */
    private static final int MOST_ROUNDS = 50;

    /** The trace of the square of a matrix of unit trace that has, to rounding, one eigenvector left. */
    private static final double PURE = 1 - 1e-7;

    final double[] mean;

    /** Row after row. */
    final double[] covariance;

    private final Points points;
    private final int dimension;
    private final double[] power;
    private final double[] square;
    private double weight;

    Moments(Points points) {
        this.points = points;
        dimension = points.dimension();
        mean = new double[dimension];
        covariance = new double[dimension * dimension];
        power = new double[dimension * dimension];
        square = new double[dimension * dimension];
    }

    /** Takes the moments of these hits; false if they weigh nothing. */
    boolean take(int[] hits, double[] weights, int count) {
        if (count == 0) {
            return false;
        }
        // Measure from the first hit: far from the origin, raw moments cancel to noise.
        if (dimension == 2 || dimension == 3) {
            sumUnrolled(hits, weights, count);
        } else {
            sum(hits, weights, count);
        }
        if (!(weight > 0)) {
            return false;
        }
        double share = 1 / weight;
        for (int a = 0; a < dimension; a++) {
            mean[a] *= share;
            for (int b = 0; b <= a; b++) {
                double value = covariance[a * dimension + b] * share - mean[a] * mean[b];
                covariance[a * dimension + b] = value;
                covariance[b * dimension + a] = value;
            }
        }
        for (int a = 0; a < dimension; a++) {
            mean[a] += points.scaled(a, hits[0]);
        }
        return true;
    }

    private void sum(int[] hits, double[] weights, int count) {
        Arrays.fill(mean, 0);
        Arrays.fill(covariance, 0);
        weight = 0;
        for (int k = 0; k < count; k++) {
            weight += weights[k];
            for (int a = 0; a < dimension; a++) {
                double moment = weights[k] * (points.scaled(a, hits[k]) - points.scaled(a, hits[0]));
                mean[a] += moment;
                for (int b = 0; b <= a; b++) {
                    covariance[a * dimension + b] += moment * (points.scaled(b, hits[k]) - points.scaled(b, hits[0]));
                }
            }
        }
    }

    /** In two dimensions the last axis stands in for z, and its sums are dropped. */
    private void sumUnrolled(int[] hits, double[] weights, int count) {
        double[] xs = points.axis(0), ys = points.axis(1), zs = points.axis(dimension - 1);
        double x0 = xs[hits[0]], y0 = ys[hits[0]], z0 = zs[hits[0]];
        double sw = 0, sx = 0, sy = 0, sz = 0, xx = 0, xy = 0, yy = 0, xz = 0, yz = 0, zz = 0;
        for (int k = 0; k < count; k++) {
            int hit = hits[k];
            double w = weights[k], x = xs[hit] - x0, y = ys[hit] - y0, z = zs[hit] - z0;
            sw += w;
            sx += w * x;
            sy += w * y;
            sz += w * z;
            xx += w * x * x;
            xy += w * x * y;
            yy += w * y * y;
            xz += w * x * z;
            yz += w * y * z;
            zz += w * z * z;
        }
        weight = sw;
        mean[0] = sx;
        mean[1] = sy;
        covariance[0] = xx;
        covariance[dimension] = xy;
        covariance[dimension + 1] = yy;
        if (dimension == 3) {
            mean[2] = sz;
            covariance[6] = xz;
            covariance[7] = yz;
            covariance[8] = zz;
        }
    }

    /** Returns the mean squared distance from the mean. */
    double trace() {
        double trace = 0;
        for (int a = 0; a < dimension; a++) {
            trace += covariance[a * dimension + a];
        }
        return trace;
    }

    /** Returns the mean in the input's unit. */
    double[] place() {
        var place = new double[dimension];
        for (int a = 0; a < dimension; a++) {
            place[a] = mean[a] * points.resolution(a);
        }
        return place;
    }

    /**
     * Writes a vector along the direction of greatest spread, which is zero if there is none. Squaring the covariance
     * again and again leaves only its largest eigenvector, within three rounds for a track.
     */
    void principalAxis(double[] axis) {
        int n = dimension;
        double trace = trace();
        if (!(trace > 0)) {
            Arrays.fill(axis, 0);
            return;
        }
        if (n == 2 || n == 3) {
            principalAxisUnrolled(axis, 1 / trace);
            return;
        }
        System.arraycopy(covariance, 0, square, 0, square.length);
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double scale = 1 / trace;
            for (int i = 0; i < power.length; i++) {
                power[i] = square[i] * scale;
            }
            trace = squarePower();
            if (trace > PURE) {
                break;
            }
        }
        int largest = 0;
        for (int a = 1; a < n; a++) {
            largest = square[a * n + a] > square[largest * n + largest] ? a : largest;
        }
        System.arraycopy(square, largest * n, axis, 0, n);
    }

    private void principalAxisUnrolled(double[] axis, double share) {
        int n = dimension;
        double xx = covariance[0], xy = covariance[n], yy = covariance[n + 1];
        double xz = n > 2 ? covariance[6] : 0, yz = n > 2 ? covariance[7] : 0, zz = n > 2 ? covariance[8] : 0;
        double scale = share;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double a = xx * scale, b = xy * scale, c = xz * scale, d = yy * scale, e = yz * scale, f = zz * scale;
            xx = a * a + b * b + c * c;
            yy = b * b + d * d + e * e;
            zz = c * c + e * e + f * f;
            xy = a * b + b * d + c * e;
            xz = a * c + b * e + c * f;
            yz = b * c + d * e + e * f;
            if (xx + yy + zz > PURE) {
                break;
            }
            scale = 1 / (xx + yy + zz);
        }
        boolean alongZ = zz > xx && zz > yy, alongY = yy > xx;
        axis[0] = alongZ ? xz : alongY ? xy : xx;
        axis[1] = alongZ ? yz : alongY ? yy : xy;
        if (n > 2) {
            axis[2] = alongZ ? zz : alongY ? yz : xz;
        }
    }

    private double squarePower() {
        int n = dimension;
        double trace = 0;
        for (int a = 0; a < n; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = 0;
                for (int c = 0; c < n; c++) {
                    sum += power[a * n + c] * power[b * n + c];
                }
                square[a * n + b] = sum;
                square[b * n + a] = sum;
            }
            trace += square[a * n + a];
        }
        return trace;
    }
}
