package org.gemtrack.tracking;

import java.util.Arrays;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Smoother;
import org.jspecify.annotations.Nullable;

/** Gives a candidate the best free cluster of each layer, and takes away those that do not belong. For one thread. */
final class Polisher {
    /** The χ² that one cluster may add. Gaussian errors exceed it four times in a million. */
    static final double GATE = 25;

    private final Smoother smoother;
    private final int[] tracking;

    /** The candidate's cluster in each slot, or -1. */
    private final int[] chosen;

    private final int[] clusters;

    /** By slot: the widest that an unbiased residual near the normal can be. */
    private final double[] widths;

    Polisher(Detector detector, double tails) {
        smoother = new Smoother(detector, tails);
        tracking = detector.tracking();
        chosen = new int[detector.size()];
        clusters = new int[detector.size()];
        smoother.fitNormal();
        widths = new double[detector.size()];
        Arrays.setAll(widths, slot -> widest(smoother.without(slot), detector, slot));
    }

    /** Takes the prediction of a normal track, and returns a residual's width that holds on both axes and near the normal. */
    static double widest(Prediction normal, Detector detector, int slot) {
        Sensor sensor = detector.sensor(slot);
        return TrackFollower.GENEROUS
                * Math.max(normal.width(sensor, 0), detector.coordinates(slot) > 1 ? normal.width(sensor, 1) : 0);
    }

    /**
     * Tells, without a fit, that a polish would not change a track near the normal with a cluster in every layer. No
     * cluster adds more than the whole χ², so a better one would have to lie close to it.
     */
    boolean wouldLeaveAlone(PlacedClusters event, int[] track, double chi2) {
        double pulls = 2 * Math.sqrt(chi2);
        boolean alone = chi2 < GATE && !event.clusters.hasTimes();
        for (int k = 0; alone && k < tracking.length; k++) {
            alone = event.clusters.isAlone(track[k], pulls * widths[tracking[k]]);
        }
        return alone;
    }

    /** Tells whether a candidate's χ² is small enough: the gate for three clusters, and twice its mean for each more. */
    static boolean isStraight(PlacedClusters event, Candidate candidate) {
        int freedom = event.freedom(candidate.clusters(), candidate.size());
        return candidate.chi2() <= GATE + 2 * (freedom - event.detector.axes().across());
    }

    /** Returns null if fewer clusters than some number are left. */
    @Nullable
    Candidate polish(PlacedClusters event, int[] start, int count, boolean[] taken, int fewest) {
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
            if (size < 3 || !smoother.fit(event, clusters, size)) {
                return null;
            }
            if (step > tracking.length || !improve(event, taken)) {
                return size >= fewest ? new Candidate(Arrays.copyOf(clusters, size), smoother.atMiddle().chi2) : null;
            }
        }
    }

    /**
     * Changes only the layer that gains most, since one wrong cluster makes its neighbours look wrong too. Returns false
     * if none gains.
     */
    private boolean improve(PlacedClusters event, boolean[] taken) {
        int bestSlot = -1, bestCluster = -1;
        double most = 0;
        for (int slot : tracking) {
            Prediction track = smoother.without(slot);
            int nearest = track.nearest(event, slot, GATE, taken);
            double gain = nearest == chosen[slot] ? 0 : cost(track, event, chosen[slot]) - cost(track, event, nearest);
            if (gain > most) {
                most = gain;
                bestSlot = slot;
                bestCluster = nearest;
            }
        }
        if (bestSlot >= 0) {
            chosen[bestSlot] = bestCluster;
        }
        return bestSlot >= 0;
    }

    private static double cost(Prediction track, PlacedClusters event, int cluster) {
        return cluster < 0 ? GATE : track.distance(event, cluster);
    }
}
