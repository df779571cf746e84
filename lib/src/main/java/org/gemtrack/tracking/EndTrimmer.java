package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Smoother;
import org.jspecify.annotations.Nullable;

/**
 * Takes a cluster off the end of a track if a shorter track and a stranger's cluster are likelier. A particle that stops
 * leaves a track that points at whatever lies behind, and the search's wide tails would let it have that. For one thread.
 */
final class EndTrimmer {
    /** The priors that a track ends at a given layer, that a layer misses it, and that it scatters as far as the tails allow. */
    private static final double ENDS = 0.3, MISSED = 0.1, IN_TAILS = 0.05;

    /** The stray clusters that a layer is expected to have, if the event shows no other there. */
    private static final double USUAL_STRAYS = 0.2;

    private final Detector detector;
    private final Smoother core, tails;
    private final int[] tracking;

    /** By slot: the clusters on no track, and the area over which the tails spread those of a normal track through all layers. */
    private final int[] strays;

    private final double[] tailAreas;

    EndTrimmer(Detector detector, double widening) {
        this.detector = detector;
        core = new Smoother(detector, 1);
        tails = new Smoother(detector, widening);
        tracking = detector.tracking();
        strays = new int[detector.size()];
        tails.fitNormal();
        tailAreas = IntStream.range(0, detector.size())
                .mapToDouble(slot -> area(tails.without(slot), slot))
                .toArray();
    }

    void load(LayerClusters clusters, List<Candidate> tracks) {
        Arrays.setAll(strays, clusters::count);
        for (Candidate track : tracks) {
            for (int cluster : track.clusters()) {
                strays[clusters.slot(cluster)]--;
            }
        }
    }

    /** Returns the track without the ends that are strangers', or null if fewer clusters than some number are then left. */
    @Nullable
    Candidate trim(PlacedClusters event, Candidate track, int fewest) {
        int[] clusters = track.clusters();
        int last = clusters.length - 1;
        double front = odds(event, track, 0, 1), back = odds(event, track, last, last - 1);
        if (!(Math.min(front, back) < 1)) {
            return track;
        }
        int[] rest = front < back ? Arrays.copyOfRange(clusters, 1, last + 1) : Arrays.copyOf(clusters, last);
        return rest.length >= fewest
                        && event.freedom(rest, rest.length) >= detector.axes().across()
                        && tails.fit(event, rest, rest.length)
                ? trim(event, new Candidate(rest, tails.atMiddle().chi2), fewest)
                : null;
    }

    /** Returns the odds that an end is the track's own, or a lower bound above 1. Takes its index, and its neighbour's. */
    private double odds(PlacedClusters event, Candidate track, int end, int inner) {
        int[] clusters = track.clusters();
        int cluster = clusters[end], slot = event.clusters.slot(cluster);
        int skipped = Math.abs(Arrays.binarySearch(tracking, slot)
                        - Arrays.binarySearch(tracking, event.clusters.slot(clusters[inner])))
                - 1;
        double stranger = ENDS * (strays[slot] + USUAL_STRAYS);
        for (int axis = 0; axis < detector.coordinates(slot); axis++) {
            stranger /= Chance.side(detector, event.clusters, slot, axis);
        }
        // No cluster adds more than the whole χ², which spares most tracks the fits.
        double bound = IN_TAILS * Math.exp(-track.chi2() / 2) / tailAreas[slot] / stranger;
        if ((skipped == 0 && bound > 1)
                || !Double.isFinite(stranger)
                || !core.fit(event, clusters, clusters.length)
                || !tails.fit(event, clusters, clusters.length)) {
            return Double.POSITIVE_INFINITY;
        }
        Prediction narrow = core.without(slot), wide = tails.without(slot);
        // A slow particle that scatters more in the other layers does so here too.
        double slow = Math.max(
                1, narrow.chi2 / Math.max(1, event.freedom(clusters, clusters.length) - event.measurements(cluster)));
        double own = Math.exp(-narrow.distance(event, cluster) / slow / 2) / (slow * area(narrow, slot))
                + IN_TAILS * Math.exp(-wide.distance(event, cluster) / 2) / area(wide, slot);
        return own * Math.pow(MISSED, skipped) / stranger;
    }

    /** Returns the inverse of a residual's density at zero. */
    private double area(Prediction at, int slot) {
        double area = 1;
        for (int axis = 0; axis < detector.coordinates(slot); axis++) {
            area *= Math.sqrt(2 * Math.PI) * at.width(detector.sensor(slot), axis);
        }
        return area;
    }
}
