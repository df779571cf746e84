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

    /** A variance adds a aᵀ to the covariance for each of its vectors a. */
    private final double[][] vectors, weighted;

    /** Each vector's variance, and the rows outside which it is zero. */
    private final int[] owners, firsts, ends;

    private int count;

    VarianceEquations(Detector detector) {
        sums = NormalEquations.zero(EACH * detector.size());
        owners = new int[4 * detector.size()];
        firsts = new int[owners.length];
        ends = new int[owners.length];
        vectors = new double[owners.length][2 * detector.size() + 1];
        weighted = new double[owners.length][2 * detector.size()];
    }

    void add(TrackWeights track) {
        collect(track);
        for (int k = 0; k < count; k++) {
            for (int row = 0; row < track.rows; row++) {
                weighted[k][row] = dot(track.matrix[row], k);
            }
            double seen = dot(track.weighted, k);
            sums.gradient()[owners[k]] -= seen * seen / 2;
            for (int l = 0; l <= k; l++) {
                double overlap = dot(weighted[k], l);
                sums.curvature()[owners[k]][owners[l]] +=
                        overlap * overlap * (l != k && owners[l] == owners[k] ? 1 : 0.5);
            }
        }
    }

    private double dot(double[] dense, int vector) {
        return TrackWeights.dot(dense, vectors[vector], firsts[vector], ends[vector]);
    }

    /** Lists the vectors in the order of their variances. A kink at either end of a track does not show. */
    private void collect(TrackWeights track) {
        count = 0;
        Matrix2 kinks = track.smoother.ray.scattering.factor();
        for (int slot = track.slots[0], next = 0; next < track.rows; slot++) {
            for (; next < track.rows && track.slots[next] == slot; next++) {
                open(EACH * slot + track.axes[next], next, next + 1)[next] = 1;
            }
            for (int view = 0; view < track.views && slot > track.slots[0] && next < track.rows; view++) {
                double[] vector = open(EACH * slot + SCATTERING, next, track.rows);
                for (int row = next; row < track.rows; row++) {
                    vector[row] = (track.lever(track.slots[row]) - track.lever(slot))
                            * (track.byU[row] * kinks.at(0, view) + track.byV[row] * kinks.at(1, view));
                }
            }
        }
    }

    private double[] open(int owner, int first, int end) {
        owners[count] = owner;
        firsts[count] = first;
        ends[count] = end;
        return vectors[count++];
    }
}
