package org.gemtrack.align.fine;

import org.gemtrack.detector.Detector;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.NormalEquations;

/**
 * The tracks' likelihood as a function of each layer's variances: its two resolutions and its scattering, squared. The
 * covariance is linear in those, so the minimum of this function is one step of Fisher's scoring.
 */
final class VarianceEquations {
    /** The places of a layer's variances, after those of its two axes. */
    static final int SCATTERING = 2, EACH = 3;

    final NormalEquations sums;

    /**
     * A variance adds a aᵀ to the covariance for each of its vectors a. A resolution's vector is one row. A kink's grows
     * with depth along all later rows. These give each vector's variance, its first row, its view if it is a kink's, and
     * its depth.
     */
    private final int[] owners, firsts, views;

    private final double[] depths, levers, column, products;
    private int count;

    /** By row: W times each vector. By view and row: how a measurement changes with a kink, for each unit of depth. */
    private final double[][] weighted, byKink;

    VarianceEquations(Detector detector) {
        sums = NormalEquations.zero(EACH * detector.size());
        owners = new int[4 * detector.size()];
        firsts = new int[owners.length];
        views = new int[owners.length];
        depths = new double[owners.length];
        weighted = new double[2 * detector.size()][owners.length];
        byKink = new double[2][weighted.length];
        levers = new double[weighted.length];
        column = new double[weighted.length];
        products = new double[owners.length];
    }

    void add(TrackWeights track) {
        listVectors(track);
        multiply(track, track.weighted, products);
        for (int k = 0; k < count; k++) {
            sums.gradient()[owners[k]] -= products[k] * products[k] / 2;
        }
        for (int row = 0; row < track.rows; row++) {
            multiply(track, track.matrix[row], weighted[row]);
        }
        for (int k = 0; k < count; k++) {
            for (int row = 0; row < track.rows; row++) {
                column[row] = weighted[row][k];
            }
            multiply(track, column, products);
            double[] curvature = sums.curvature()[owners[k]];
            for (int l = 0; l <= k; l++) {
                curvature[owners[l]] += products[l] * products[l] * (l != k && owners[l] == owners[k] ? 1 : 0.5);
            }
        }
    }

    /** Gives each vector's product with some values. Running sums from the last row make that one pass for all of them. */
    private void multiply(TrackWeights track, double[] values, double[] into) {
        double sumU = 0, sumV = 0, momentU = 0, momentV = 0;
        for (int k = count - 1, row = track.rows - 1; k >= 0; k--) {
            for (; row >= firsts[k]; row--) {
                double u = values[row] * byKink[0][row], v = values[row] * byKink[1][row];
                sumU += u;
                sumV += v;
                momentU += u * levers[row];
                momentV += v * levers[row];
            }
            into[k] = switch (views[k]) {
                case 0 -> momentU - depths[k] * sumU;
                case 1 -> momentV - depths[k] * sumV;
                default -> values[firsts[k]];
            };
        }
    }

    /** Lists the vectors in the order of their variances. A kink at either end of a track does not show. */
    private void listVectors(TrackWeights track) {
        count = 0;
        Matrix2 kinks = track.smoother.ray.scattering.factor();
        for (int slot = track.slots[0], row = 0; row < track.rows; slot++) {
            for (; row < track.rows && track.slots[row] == slot; row++) {
                levers[row] = track.lever(slot);
                byKink[0][row] = track.byU[row] * kinks.uu() + track.byV[row] * kinks.vu();
                byKink[1][row] = track.byU[row] * kinks.uv() + track.byV[row] * kinks.vv();
                list(EACH * slot + track.axes[row], row, -1, 0);
            }
            for (int view = 0; view < track.views && slot > track.slots[0] && row < track.rows; view++) {
                list(EACH * slot + SCATTERING, row, view, track.lever(slot));
            }
        }
    }

    private void list(int owner, int first, int view, double depth) {
        owners[count] = owner;
        firsts[count] = first;
        views[count] = view;
        depths[count++] = depth;
    }
}
