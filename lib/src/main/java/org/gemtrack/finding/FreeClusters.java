package org.gemtrack.finding;

import java.util.Arrays;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.trackfit.Trajectory;

/** The clusters of an event that no track has claimed yet. */
final class FreeClusters {
    private final int[] tracking;

    /** By slot. */
    private final int[] free;

    /** By cluster: its slot, and the number of tracks that claim it. */
    private int[] slots = {}, claims = {};

    FreeClusters(Detector detector) {
        tracking = detector.tracking();
        free = new int[detector.size()];
    }

    /** Starts anew, with every cluster free. */
    void load(LayerClusters clusters) {
        if (claims.length < clusters.inLayers()) {
            claims = new int[2 * clusters.inLayers()];
            slots = new int[claims.length];
        }
        for (int slot : tracking) {
            free[slot] = clusters.count(slot);
            for (int c = clusters.start(slot); c < clusters.end(slot); c++) {
                slots[c] = slot;
                claims[c] = 0;
            }
        }
    }

    int claims(int cluster) {
        return claims[cluster];
    }

    /** Returns zero for a slot that makes no tracks. */
    int in(int slot) {
        return slot < free.length ? free[slot] : 0;
    }

    int total() {
        return Arrays.stream(free).sum();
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
            free[slots[cluster]] -= claims[cluster]++ == 0 ? 1 : 0;
        }
    }

    void release(Trajectory track) {
        for (int cluster : track.clusters()) {
            free[slots[cluster]] += --claims[cluster] == 0 ? 1 : 0;
        }
    }
}
