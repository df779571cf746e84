package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Smoother;
import org.gemtrack.trackfit.TrackTime;

/**
 * Decides which x goes with which y, for tracks that only crossed strips have seen. Any two of those fit as well with their
 * views exchanged, unless their charges or times say otherwise. For one thread.
 */
final class Pairing {
    /** The χ² by which a pairing must beat the other to be believed. */
    private static final double DECISIVE = 9;

    /** The most χ² that one layer's charges give, since a δ ray can spoil them. */
    private static final double MOST_OF_A_LAYER = 12;

    private final Detector detector;
    private final Smoother smoother;
    private final BitSet first = new BitSet(), second = new BitSet(), deciding = new BitSet();

    Pairing(Detector detector, double tails) {
        this.detector = detector;
        smoother = new Smoother(detector, tails);
        List<List<StripSeed.Row>> views = StripSeed.views(detector);
        // Strips that are turned against most others of their view are stereo strips, and have already decided.
        views.forEach(view -> view.stream()
                .filter(row -> detector.coordinates(row.slot()) > 1
                        || 2
                                        * view.stream()
                                                .filter(other -> row.sine(other) > StripSeed.PARALLEL)
                                                .count()
                                > view.size())
                .forEach(row -> deciding.set(row.slot())));
        views.get(0).forEach(row -> first.set(row.slot()));
        views.get(1).forEach(row -> second.set(row.slot()));
    }

    /** Exchanges the views of any two tracks that are likelier so, and returns those tracks whose pairing is still open. */
    BitSet decide(Hits hits, PlacedClusters event, List<Candidate> tracks) {
        var open = new BitSet();
        var crossed = new BitSet();
        IntStream.range(0, tracks.size())
                .forEach(t -> crossed.set(
                        t,
                        Arrays.stream(tracks.get(t).clusters())
                                .noneMatch(cluster -> deciding.get(event.clusters.slot(cluster)))));
        for (boolean exchanged = true; exchanged; ) {
            exchanged = false;
            open.clear();
            for (int a = crossed.nextSetBit(0); a >= 0; a = crossed.nextSetBit(a + 1)) {
                for (int b = crossed.nextSetBit(a + 1); b >= 0; b = crossed.nextSetBit(b + 1)) {
                    Candidate one = joined(event, tracks.get(a), tracks.get(b)),
                            other = joined(event, tracks.get(b), tracks.get(a));
                    double loss = cost(hits, event, one)
                            + cost(hits, event, other)
                            - cost(hits, event, tracks.get(a))
                            - cost(hits, event, tracks.get(b));
                    if (loss < -1) {
                        tracks.set(a, one);
                        tracks.set(b, other);
                        exchanged = true;
                    } else if (loss < DECISIVE) {
                        open.set(a);
                        open.set(b);
                    }
                }
            }
        }
        // One that missed every sensor which could have decided may be two other tracks' halves.
        if (!deciding.isEmpty()) {
            open.or(crossed);
        }
        return open;
    }

    /** Returns the track of one's first view and another's second. */
    private Candidate joined(PlacedClusters event, Candidate one, Candidate other) {
        int[] clusters = IntStream.concat(
                        Arrays.stream(one.clusters()).filter(cluster -> first.get(event.clusters.slot(cluster))),
                        Arrays.stream(other.clusters()).filter(cluster -> second.get(event.clusters.slot(cluster))))
                .sorted()
                .toArray();
        boolean fits = event.freedom(clusters, clusters.length) > 0 && smoother.fit(event, clusters, clusters.length);
        return new Candidate(clusters, fits ? smoother.atMiddle().chi2 : Double.POSITIVE_INFINITY);
    }

    private double cost(Hits hits, PlacedClusters event, Candidate track) {
        double cost = track.chi2() + TrackTime.of(event, track.clusters()).chi2();
        for (int y : track.clusters()) {
            int sensor = detector.sensor(event.clusters.slot(y)).layer();
            Vector2 ratio = detector.description().electronics(sensor).chargeRatio();
            double pull = ratio.v() > 0
                    ? (ClusterSignal.logRatio(hits, event, y, track.clusters()) - ratio.u()) / ratio.v()
                    : Double.NaN;
            cost += Double.isNaN(pull) ? 0 : Math.min(MOST_OF_A_LAYER, pull * pull);
        }
        return cost;
    }
}
