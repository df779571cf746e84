package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.Comparator;

/**
 * A track with at most one cluster in each layer.
 *
 * @param clusters ascending
 * @param chi2 with the search's wide scattering
 */
@SuppressWarnings("ArrayRecordComponent")
public record Candidate(int[] clusters, double chi2) {
    /** The longest first, and of those the straightest. Clusters break a tie, so that no order of hits matters. */
    static final Comparator<Candidate> BEST_FIRST = (a, b) -> {
        int order = a.size() != b.size() ? Integer.compare(b.size(), a.size()) : Double.compare(a.chi2, b.chi2);
        return order != 0 ? order : Arrays.compare(a.clusters, b.clusters);
    };

    public int size() {
        return clusters.length;
    }

    /** Counts its clusters that other tracks have taken. */
    int lost(boolean[] taken) {
        int lost = 0;
        for (int cluster : clusters) {
            lost += taken[cluster] ? 1 : 0;
        }
        return lost;
    }
}
