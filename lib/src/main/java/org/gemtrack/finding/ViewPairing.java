package org.gemtrack.finding;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.detector.Detector;
import org.gemtrack.hits.Hits;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.TrackTime;
import org.gemtrack.trackfit.Trajectory;

/**
 * Decides which x goes with which y, for tracks that were measured in only two directions and never in both at once. Any
 * two of those fit as well with their views exchanged, unless their charges or times say otherwise. For one thread.
 */
final class ViewPairing {
    /** The χ² by which a pairing must beat the other to be believed. */
    private static final double DECISIVE = 9;

    /** The most χ² that one layer's charges give, since a δ ray can spoil them. */
    private static final double MOST_OF_A_LAYER = 12;

    /** Directions are of one view if the sine between them is less. */
    private static final double PARALLEL = 0.1;

    private final KalmanSmoother smoother;

    /** The slots of each view. Any other slot that makes tracks ties the views together. */
    private final BitSet first = new BitSet(), second = new BitSet();

    private final boolean isTied;

    ViewPairing(Detector detector, KalmanSmoother smoother) {
        this.smoother = smoother;
        var single = new BitSet();
        Arrays.stream(detector.tracking())
                .filter(slot -> detector.coordinates(slot) < detector.axes().across())
                .forEach(single::set);
        for (BitSet view : List.of(first, second)) {
            // The largest set of parallel ones that is left. Stereo strips are fewer.
            single.stream()
                    .mapToObj(slot -> parallel(detector, single, slot))
                    .max(Comparator.comparingInt(BitSet::cardinality))
                    .ifPresent(view::or);
            single.andNot(view);
        }
        isTied = first.cardinality() + second.cardinality() < detector.tracking().length;
    }

    private static BitSet parallel(Detector detector, BitSet among, int slot) {
        Vector2 direction = detector.sensor(slot).direction(0);
        return among.stream()
                .filter(other -> Math.abs(direction.cross(detector.sensor(other).direction(0))) < PARALLEL)
                .collect(BitSet::new, BitSet::set, BitSet::or);
    }

    /** Exchanges the views of any two tracks that are likelier so, and returns those tracks whose pairing is still open. */
    BitSet decide(Hits hits, Measurements event, List<Trajectory> tracks) {
        var open = new BitSet(0);
        if (second.isEmpty() || tracks.size() < 2) {
            return open;
        }
        int[] crossed = IntStream.range(0, tracks.size())
                .filter(t -> isCrossed(event, tracks.get(t)))
                .toArray();
        for (boolean exchanged = true; exchanged; ) {
            exchanged = false;
            open.clear();
            for (int i = 0; i < crossed.length; i++) {
                for (int j = 0; j < i; j++) {
                    Trajectory a = tracks.get(crossed[i]), b = tracks.get(crossed[j]);
                    Trajectory one = joined(event, a, b), other = joined(event, b, a);
                    double loss = cost(hits, event, one)
                            + cost(hits, event, other)
                            - cost(hits, event, a)
                            - cost(hits, event, b);
                    if (loss < -1) {
                        tracks.set(crossed[i], one);
                        tracks.set(crossed[j], other);
                        exchanged = true;
                    } else if (loss < DECISIVE) {
                        open.set(crossed[i]);
                        open.set(crossed[j]);
                    }
                }
            }
        }
        Arrays.stream(crossed).filter(t -> isTied).forEach(open::set);
        return open;
    }

    /** Tells whether a track missed every sensor that could have tied its views together. It may then be two others' halves. */
    boolean mayBeGhost(Measurements event, Trajectory track) {
        return isTied && !second.isEmpty() && isCrossed(event, track);
    }

    private boolean isCrossed(Measurements event, Trajectory track) {
        return Arrays.stream(track.clusters())
                .map(event.clusters::slot)
                .allMatch(slot -> first.get(slot) || second.get(slot));
    }

    private static IntStream in(BitSet view, Measurements event, Trajectory track) {
        return Arrays.stream(track.clusters()).filter(cluster -> view.get(event.clusters.slot(cluster)));
    }

    /** Returns the track of one's first view and another's second. */
    private Trajectory joined(Measurements event, Trajectory one, Trajectory other) {
        int[] clusters = IntStream.concat(in(first, event, one), in(second, event, other))
                .sorted()
                .toArray();
        return smoother.fit(event, clusters, null, one.chord().state());
    }

    private static double cost(Hits hits, Measurements event, Trajectory track) {
        double cost = track.ndf() < event.detector.axes().across()
                ? Double.POSITIVE_INFINITY
                : TrackTime.of(event, track.clusters()).chi2() - 2 * track.logLikelihood();
        for (int cluster : track.clusters()) {
            Vector2 ratio = event.detector
                    .sensor(event.clusters.slot(cluster))
                    .electronics()
                    .chargeRatio();
            double pull = ratio.v() > 0
                    ? (ClusterSignal.logRatio(hits, event.detector, event.clusters, cluster, track.clusters())
                                    - ratio.u())
                            / ratio.v()
                    : Double.NaN;
            cost += Double.isNaN(pull) ? 0 : Math.min(MOST_OF_A_LAYER, pull * pull);
        }
        return cost;
    }
}
