package org.gemtrack.finding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.trackfit.Trajectory;

/**
 * Chooses among candidates that share clusters. Two particles can make one cluster, so a track is not turned away for
 * sharing some: it earns its place by those that no other claims. A ghost, which is made of other tracks' clusters, earns
 * none once those tracks are there. The {@link MultiTrackMixture} then settles who gets each shared cluster.
 */
final class AmbiguitySolver {
    private final Measurements event;
    private final FreeClusters free;
    private final TrackLikelihood likelihood;

    /** The clusters by which a track earns its place: over half of the fewest that make one. */
    private final int earning;

    private final List<Trajectory> admitted = new ArrayList<>();

    /** A candidate with its score, less what the clusters gave it that other tracks had claimed when it was last looked at. */
    private record Bid(Trajectory track, double whole, double left, int unclaimed) {}

    AmbiguitySolver(Measurements event, FreeClusters free, TrackLikelihood likelihood, int fewest) {
        this.event = event;
        this.free = free;
        this.likelihood = likelihood;
        earning = Math.max(3, fewest / 2 + 1);
    }

    List<Trajectory> admitted() {
        return admitted;
    }

    /** Admits the candidates of some least score that earn their place, the best first, and returns whether there were any. */
    boolean admit(List<Trajectory> candidates, double leastScore) {
        var bids = new PriorityQueue<Bid>(Comparator.comparingDouble(bid -> -bid.left));
        for (Trajectory track : candidates) {
            double score = likelihood.score(event, track);
            if (score > leastScore) {
                bids.add(new Bid(track, score, score, track.size()));
            }
        }
        boolean any = !bids.isEmpty();
        while (!bids.isEmpty()) {
            Bid bid = bids.remove();
            int unclaimed = free.count(bid.track, 0);
            if (unclaimed == bid.unclaimed) {
                admitted.add(bid.track);
                free.claim(bid.track);
            } else if (unclaimed >= earning) {
                bids.add(new Bid(bid.track, bid.whole, bid.whole - lost(bid.track), unclaimed));
            }
        }
        return any;
    }

    private double lost(Trajectory track) {
        return Arrays.stream(track.clusters())
                .filter(cluster -> free.claims(cluster) > 0)
                .mapToDouble(cluster -> likelihood.ofHit(event.clusters.slot(cluster)))
                .sum();
    }

    /** Drops the tracks that no longer earn their place. The poorest goes first, since its clusters may be what another lacks. */
    void dropGhosts() {
        while (admitted.size() > 1) {
            Trajectory poorest = Collections.min(admitted, Comparator.comparingInt(track -> free.count(track, 1)));
            if (free.count(poorest, 1) >= earning) {
                return;
            }
            admitted.remove(poorest);
            free.release(poorest);
        }
    }
}
