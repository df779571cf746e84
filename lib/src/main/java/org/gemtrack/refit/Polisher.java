package org.gemtrack.refit;

import java.util.Arrays;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerClusters;
import org.jspecify.annotations.Nullable;

/** Gives a candidate the best free cluster of each layer, and takes away those that do not belong. For one thread. */
final class Polisher {
    /** The χ² that one cluster may add. Gaussian errors exceed it four times in a million. */
    static final double GATE = 25;

    private final Refit refit;
    private final int[] tracking;
    private final int across;

    /** The candidate's cluster in each slot, or -1. */
    private final int[] chosen;

    private final int[] clusters;

    /** By slot: the widest that an unbiased residual near the normal can be, on the sensor's wider axis. */
    private final double[] widths;

    Polisher(Detector detector, double tails) {
        refit = new Refit(detector, tails);
        tracking = detector.tracking();
        across = detector.axes().across();
        chosen = new int[detector.size()];
        clusters = new int[detector.size()];
        refit.smoothNormal();
        widths = new double[detector.size()];
        Arrays.setAll(
                widths,
                slot -> LayerSearch.GENEROUS
                        * Math.max(
                                Prober.width(refit.without(slot), refit.station(slot), 1, 0),
                                across > 1 ? Prober.width(refit.without(slot), refit.station(slot), 0, 1) : 0));
    }

    /**
     * Tells, without a fit, that a polish would not change a track near the normal with a cluster in every layer. No
     * cluster adds more than the whole χ², so a better one would have to lie close to it.
     */
    boolean leavesAlone(Placed event, int[] track, double chi2) {
        LayerClusters all = event.clusters;
        double pulls = 2 * Math.sqrt(chi2);
        boolean alone = chi2 < GATE;
        for (int k = 0; alone && k < tracking.length; k++) {
            alone = all.isAlone(track[k], pulls * widths[tracking[k]]);
        }
        return alone;
    }

    /** Tells whether a candidate's χ² is small enough for a track. */
    boolean isStraight(Candidate candidate) {
        return candidate.chi2() <= GATE + 2 * across * (candidate.size() - 3);
    }

    /** Returns null if fewer clusters than some number are left. */
    @Nullable
    Candidate polish(Placed event, int[] start, int count, boolean[] taken, int fewest) {
        Arrays.fill(chosen, -1);
        for (int k = 0; k < count; k++) {
            chosen[event.clusters.slot(start[k])] = taken[start[k]] ? -1 : start[k];
        }
        for (int step = 0; ; step++) {
            int size = 0;
            for (int slot : tracking) {
                if (chosen[slot] >= 0) {
                    clusters[size++] = chosen[slot];
                }
            }
            if (size < 3 || !refit.smooth(event, clusters, size)) {
                return null;
            }
            if (step > tracking.length || !improve(event, taken)) {
                return size >= fewest ? new Candidate(Arrays.copyOf(clusters, size), refit.fit().chi2) : null;
            }
        }
    }

    /**
     * Changes only the layer that gains most, since one wrong cluster makes its neighbours look wrong too. Returns false
     * if none gains.
     */
    private boolean improve(Placed event, boolean[] taken) {
        int bestSlot = -1, bestCluster = -1;
        double most = 0;
        for (int slot : tracking) {
            Estimate track = refit.without(slot);
            Station at = refit.station(slot);
            int nearest = track.nearest(at, slot, refit.ray, event, GATE, taken);
            if (nearest != chosen[slot]) {
                double gain = cost(event, slot, chosen[slot]) - cost(event, slot, nearest);
                if (gain > most) {
                    most = gain;
                    bestSlot = slot;
                    bestCluster = nearest;
                }
            }
        }
        if (bestSlot >= 0) {
            chosen[bestSlot] = bestCluster;
        }
        return bestSlot >= 0;
    }

    private double cost(Placed event, int slot, int cluster) {
        return cluster < 0 ? GATE : refit.without(slot).distance(refit.station(slot), refit.ray, event, cluster);
    }
}
