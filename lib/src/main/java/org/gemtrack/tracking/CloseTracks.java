package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Smoother;

/**
 * Untangles tracks that come close in one view. Two such particles make one cluster, which lies between them and pulls its track aside, so that
 * it may then take the other's cluster in the next sensor. For one thread.
 */
public final class CloseTracks {
    /** The gain in χ² for which two tracks exchange their clusters in a sensor. */
    private static final double WORTHWHILE = 4;

    private final Detector detector;
    private final Smoother smoother;

    /** Where a track crosses each slot, fitted without it, with the variance of a residual, and its own cluster there or -1. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Path(int[] clusters, double[] places, double[] variances, int[] owns) {
        double chi2(int slot, double x) {
            return (x - places[slot]) * (x - places[slot]) / variances[slot];
        }
    }

    public CloseTracks(Detector detector) {
        this.detector = detector;
        smoother = new Smoother(detector, 1);
    }

    /** Exchanges clusters between the tracks, in place, and returns the event with wider errors for those that two particles share. */
    public PlacedClusters untangle(PlacedClusters event, List<int[]> tracks) {
        for (int round = 0; ; round++) {
            List<Path> paths = paths(event, tracks);
            PlacedClusters widened = withShared(event, paths);
            if (round == detector.size()
                    || !exchange(widened, widened.equals(event) ? paths : paths(widened, tracks))) {
                return widened;
            }
        }
    }

    private List<Path> paths(PlacedClusters event, List<int[]> tracks) {
        var paths = new ArrayList<Path>();
        for (int[] track : tracks) {
            var path =
                    new Path(track, new double[detector.size()], new double[detector.size()], new int[detector.size()]);
            Arrays.fill(path.owns, -1);
            Arrays.stream(track).forEach(cluster -> path.owns[event.clusters.slot(cluster)] = cluster);
            boolean fitted = smoother.fit(event, track, track.length);
            for (int slot = 0; slot < detector.size(); slot++) {
                Prediction at = fitted && detector.coordinates(slot) == 1 ? smoother.without(slot) : null;
                path.places[slot] = at == null ? Double.NaN : at.x;
                path.variances[slot] = at == null ? Double.NaN : at.xx + 1 / detector.weight(slot, 0);
            }
            paths.add(path);
        }
        return paths;
    }

    /** A cluster is shared if another track crosses it, and has none of its own there. */
    private PlacedClusters withShared(PlacedClusters event, List<Path> paths) {
        PlacedClusters widened = event;
        for (Path lacking : paths) {
            for (int slot = 0; slot < detector.size(); slot++) {
                for (int k = 0; lacking.owns[slot] < 0 && k < paths.size(); k++) {
                    int cluster = paths.get(k).owns[slot];
                    double apart =
                            cluster < 0 ? Double.NaN : Math.abs(event.clusters.x(cluster) - lacking.places[slot]);
                    widened = cluster >= 0
                                    && apart
                                            < event.clusters.reach(
                                                    cluster,
                                                    detector.sensor(slot)
                                                            .pitch()
                                                            .u())
                            ? widened.sharing(cluster, apart)
                            : widened;
                }
            }
        }
        return widened;
    }

    /** Makes the best exchange of each pair of tracks that no earlier one has changed, and returns whether there was any. */
    private boolean exchange(PlacedClusters event, List<Path> paths) {
        var changed = new BitSet();
        for (int a = 0; a < paths.size(); a++) {
            for (int b = a + 1; b < paths.size() && !changed.get(a); b++) {
                Path one = paths.get(a), other = paths.get(b);
                int best = -1;
                double most = WORTHWHILE;
                for (int slot = 0; slot < detector.size() && !changed.get(b); slot++) {
                    if (one.owns[slot] >= 0 && other.owns[slot] >= 0) {
                        double x = event.clusters.x(one.owns[slot]), y = event.clusters.x(other.owns[slot]);
                        double gain = one.chi2(slot, x) + other.chi2(slot, y) - one.chi2(slot, y) - other.chi2(slot, x);
                        best = gain > most ? slot : best;
                        most = gain > most ? gain : most;
                    }
                }
                if (best >= 0) {
                    one.clusters[Arrays.binarySearch(one.clusters, one.owns[best])] = other.owns[best];
                    other.clusters[Arrays.binarySearch(other.clusters, other.owns[best])] = one.owns[best];
                    changed.set(a);
                    changed.set(b);
                }
            }
        }
        return !changed.isEmpty();
    }
}
