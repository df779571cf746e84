package org.gemtrack.finding;

import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.trackfit.Trajectory;

/** The clusters of an event that no track has claimed yet. */
final class FreeClusters {
    private final LayerClusters clusters;
    private final int[] tracking;

    /** By cluster: the number of tracks that claim it. */
    private final int[] claims;

    /** By slot. */
    private final int[] free;

    FreeClusters(LayerClusters clusters, int[] tracking, int slots) {
        this.clusters = clusters;
        this.tracking = tracking;
        claims = new int[clusters.inLayers()];
        free = new int[slots];
        for (int slot : tracking) {
            free[slot] = clusters.count(slot);
        }
    }

    int claims(int cluster) {
        return claims[cluster];
    }

    /** Returns zero for a slot that makes no tracks. */
    int in(int slot) {
        return slot < free.length ? free[slot] : 0;
    }

    /** Returns the number of slots that have any. */
    int lit() {
        int lit = 0;
        for (int slot : tracking) {
            lit += free[slot] > 0 ? 1 : 0;
        }
        return lit;
    }

    /** Counts those of a track's clusters that have some number of claims. */
    int count(Trajectory track, int claimed) {
        int count = 0;
        for (int cluster : track.clusters()) {
            count += claims[cluster] == claimed ? 1 : 0;
        }
        return count;
    }

    void claim(Trajectory track) {
        for (int cluster : track.clusters()) {
            free[clusters.slot(cluster)] -= claims[cluster]++ == 0 ? 1 : 0;
        }
    }

    void release(Trajectory track) {
        for (int cluster : track.clusters()) {
            free[clusters.slot(cluster)] += --claims[cluster] == 0 ? 1 : 0;
        }
    }
}
