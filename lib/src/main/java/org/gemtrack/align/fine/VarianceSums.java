package org.gemtrack.align.fine;

import org.gemtrack.detector.Detector;
import org.gemtrack.refit.Ray;
import org.gemtrack.refit.Station;

/**
 * The tracks' likelihood as a function of each layer's variances: its two resolutions and its scattering, squared. The
 * covariance is linear in those, so the minimum of this function is one step of Fisher's scoring.
 */
final class VarianceSums {
    /** The places of a layer's variances, after those of its two axes. */
    static final int SCATTERING = 2, EACH = 3;

    final Quadratic sums;

    /** A variance adds a aᵀ to the covariance for each of its vectors a. */
    private final double[][] vectors, weighted;

    /** Each vector's variance, and the rows outside which it is zero. */
    private final int[] owners, firsts, ends;

    private int count;

    VarianceSums(Detector detector) {
        sums = Quadratic.zero(EACH * detector.size());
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
        Ray ray = track.refit.ray;
        double uu = Math.sqrt(ray.kinkUU), vu = ray.kinkUV / uu, vv = Math.sqrt(ray.kinkVV - vu * vu);
        for (int slot = track.slots[0], next = 0; next < track.clusters; slot++) {
            Station at = track.refit.station(slot);
            if (slot == track.slots[next]) {
                put(open(track, EACH * slot, next, next + 1), track, next, at.ux, at.vx);
                if (track.across == 2) {
                    put(open(track, EACH * slot + 1, next, next + 1), track, next, at.uy, at.vy);
                }
                next++;
            }
            for (int axis = 0; axis < track.across && slot > track.slots[0] && next < track.clusters; axis++) {
                double[] vector = open(track, EACH * slot + SCATTERING, next, track.clusters);
                for (int later = next; later < track.clusters; later++) {
                    double lever = track.refit.station(track.slots[later]).depth - at.depth;
                    put(vector, track, later, axis == 0 ? lever * uu : 0, lever * (axis == 0 ? vu : vv));
                }
            }
        }
    }

    private double[] open(TrackWeights track, int owner, int firstCluster, int endCluster) {
        owners[count] = owner;
        firsts[count] = track.across * firstCluster;
        ends[count] = track.across * endCluster;
        return vectors[count++];
    }

    private static void put(double[] vector, TrackWeights track, int cluster, double u, double v) {
        vector[track.across * cluster] = u;
        if (track.across == 2) {
            vector[2 * cluster + 1] = v;
        }
    }
}
