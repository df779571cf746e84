package org.gemtrack.align.fine;

import java.util.Arrays;
import org.gemtrack.detector.Detector;
import org.gemtrack.refit.Ray;
import org.gemtrack.refit.Refit;
import org.gemtrack.refit.Station;

/**
 * One track's χ² as a quadratic form W in its clusters' offsets, with the track's own parameters projected out. Each
 * cluster has a row for each axis across the layers. It is reused, to spare allocation.
 */
final class TrackWeights {
    final Refit refit;
    final int across;

    /** Each cluster's slot. */
    final int[] slots;

    /** W, with rows and columns for the line after it. */
    final double[][] matrix;

    /** W times the offsets, and then the line's offset and slope on each axis. */
    final double[] weighted;

    int clusters, rows;

    private final Detector detector;
    private final double[] offsets;

    TrackWeights(Detector detector) {
        this.detector = detector;
        refit = new Refit(detector, 1);
        across = detector.axes().across();
        slots = new int[detector.size()];
        offsets = new double[across * (detector.size() + 2)];
        weighted = new double[offsets.length];
        matrix = new double[offsets.length][offsets.length];
    }

    /** The inverse of the covariance, bordered by the line's derivatives, holds W and the fit of the line. */
    void load(Events.Found track) {
        clusters = track.clusters().length;
        rows = across * clusters;
        refit.load(track.event(), track.clusters(), clusters);
        int size = rows + 2 * across;
        for (int row = 0; row < size; row++) {
            Arrays.fill(matrix[row], 0, size, 0);
        }
        for (int i = 0; i < clusters; i++) {
            int cluster = track.clusters()[i];
            slots[i] = track.event().clusters.slot(cluster);
            Station at = refit.station(slots[i]);
            for (int j = 0; j <= i; j++) {
                double shared = sharedScattering(j, at.depth), own = i == j ? 1 : 0;
                Ray ray = refit.ray;
                block(
                        i,
                        j,
                        shared * ray.kinkUU + own * at.uu,
                        shared * ray.kinkUV + own * at.uv,
                        shared * ray.kinkVV + own * at.vv);
            }
            block(clusters, i, 1, 0, 1);
            block(clusters + 1, i, at.depth - refit.middle(), 0, at.depth - refit.middle());
            offsets[across * i] = refit.ray.offsetU(track.event(), cluster);
            offsets[across * i + 1] = refit.ray.offsetV(track.event(), cluster);
        }
        invert(size);
        for (int row = 0; row < size; row++) {
            weighted[row] = dot(matrix[row], offsets, 0, rows);
        }
    }

    /** Returns the covariance that the kinks before a cluster give to it and to a later depth. */
    private double sharedScattering(int cluster, double later) {
        double sum = 0, earlier = refit.station(slots[cluster]).depth;
        for (int slot = slots[0]; slot < slots[cluster]; slot++) {
            double angle = detector.sensor(slot).scattering(), depth = refit.station(slot).depth;
            sum += angle * angle * (earlier - depth) * (later - depth);
        }
        return sum;
    }

    private void block(int i, int j, double uu, double uv, double vv) {
        for (int a = 0; a < across; a++) {
            for (int b = 0; b < across; b++) {
                double value = a != b ? uv : a == 0 ? uu : vv;
                matrix[across * i + a][across * j + b] = matrix[across * j + b][across * i + a] = value;
            }
        }
    }

    /** Gauss–Jordan in place. It needs no pivoting, since both diagonal blocks are definite when their turn comes. */
    private void invert(int size) {
        for (int k = 0; k < size; k++) {
            double[] pivotRow = matrix[k];
            double inverse = 1 / pivotRow[k];
            pivotRow[k] = 1;
            for (int column = 0; column < size; column++) {
                pivotRow[column] *= inverse;
            }
            for (int r = 0; r < size; r++) {
                double[] row = matrix[r];
                double factor = row[k];
                if (r != k) {
                    row[k] = 0;
                    for (int column = 0; column < size; column++) {
                        row[column] -= factor * pivotRow[column];
                    }
                }
            }
        }
    }

    static double dot(double[] a, double[] b, int from, int to) {
        double sum = 0;
        for (int row = from; row < to; row++) {
            sum += a[row] * b[row];
        }
        return sum;
    }

    /** Returns the line's offset from the ray at the track's middle. Its error is independent of the residuals. */
    double offset(int axis) {
        return axis < across ? weighted[rows + axis] : 0;
    }

    /** Returns the same of its slope. */
    double slope(int axis) {
        return axis < across ? weighted[rows + across + axis] : 0;
    }

    /** Returns how the offset follows a change in the slope that comes from outside the fit. */
    double offsetBySlope(int axis) {
        return axis < across ? matrix[rows + axis][rows + across + axis] / -slopeVariance(axis) : 0;
    }

    double slopeVariance(int axis) {
        return axis < across ? -matrix[rows + across + axis][rows + across + axis] : 1;
    }
}
