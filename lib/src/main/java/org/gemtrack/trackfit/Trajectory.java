package org.gemtrack.trackfit;

import java.util.Arrays;
import org.gemtrack.cluster.LayerClusters;
import org.jspecify.annotations.Nullable;

/**
 * A track through the layers, as the {@link KalmanSmoother} fitted it.
 *
 * @param clusters ascending
 * @param shares the part of each cluster's weight that it got; null for all of it
 * @param step its softness, as a step of the {@link MomentumSpectrum}
 * @param logLikelihood with the probability of that softness, and without the factors that its weights give
 *
 * @param predictions by slot: where it crosses, fitted without that slot's clusters
 */
@SuppressWarnings("ArrayRecordComponent")
public record Trajectory(
        int[] clusters,
        double @Nullable [] shares,
        double chi2,
        int ndf,
        int step,
        double logLikelihood,
        Incoming incoming,
        Chord chord,
        Prediction[] predictions) {
    public int size() {
        return clusters.length;
    }

    public double softness() {
        return MomentumSpectrum.softness(step);
    }

    public double share(int k) {
        return shares == null ? 1 : shares[k];
    }

    public boolean has(int cluster) {
        return Arrays.binarySearch(clusters, cluster) >= 0;
    }

    /** Returns its first cluster in a slot, or -1. */
    public int clusterIn(LayerClusters all, int slot) {
        int found = Arrays.binarySearch(clusters, all.start(slot)), k = found < 0 ? -found - 1 : found;
        return k < clusters.length && clusters[k] < all.end(slot) ? clusters[k] : -1;
    }
}
