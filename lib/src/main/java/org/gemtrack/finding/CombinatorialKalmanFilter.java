package org.gemtrack.finding;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.gem.Work;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.Propagator;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanGain;
import org.gemtrack.trackfit.Prediction;
import org.jspecify.annotations.Nullable;

/**
 * Follows a track from layer to layer. At each, a branch splits into one for every free cluster near its prediction, and
 * one with a hole. Branches that have become far less likely than the best are given up. For one thread.
 */
final class CombinatorialKalmanFilter {
    /** A branch is given up at a thousandth of the best one's likelihood, or when so many others are better. */
    private static final double HOPELESS = Math.log(1000);

    private static final int MOST_BRANCHES = 16;

    /** After more holes in a row, the particle has stopped or was none. */
    private static final int MOST_HOLES = 4;

    /** Work is counted in the mixture's distances. A step to the next layer costs as many. */
    private static final int STEP_WORK = 20;

    private static final Comparator<Branch> BEST_FIRST = Comparator.comparingDouble(branch -> -branch.score());

    private final TrackLikelihood likelihood;
    private final Work work;
    private final Navigator navigator;
    private final Propagator propagator;
    private final double tails;

    /** By stop: the layers from there on that have a free cluster. */
    private final int[] litAhead;

    private final Intersection at = new Intersection();
    private final FreeClusters free;
    private List<Branch> open = new ArrayList<>(), spare = new ArrayList<>();
    private int least;

    CombinatorialKalmanFilter(
            Navigator navigator, FreeClusters free, TrackLikelihood likelihood, double tails, Work work) {
        this.navigator = navigator;
        this.free = free;
        this.likelihood = likelihood;
        this.tails = tails;
        this.work = work;
        propagator = navigator.newPropagator();
        litAhead = new int[navigator.size() + 1];
    }

    /** Begins a pass over the clusters that are free, for tracks with some fewest of them. */
    void begin(int fewest) {
        least = fewest;
        for (int stop = navigator.size() - 1; stop >= 0; stop--) {
            litAhead[stop] = litAhead[stop + 1] + (free.in(navigator.stop(stop).slot()) > 0 ? 1 : 0);
        }
    }

    /** Returns the likeliest track that begins with a seed, if any has enough clusters. */
    @Nullable
    Branch follow(Measurements event, Branch seed) {
        Branch best = null;
        open.add(seed);
        while (!open.isEmpty()) {
            List<Branch> now = open;
            open = spare;
            spare = now;
            for (int k = 0; k < now.size(); k++) {
                Branch branch = now.get(k);
                if (goesOn(branch)) {
                    split(event, branch, open);
                } else if (branch.clusters().length >= least && (best == null || branch.score() > best.score())) {
                    best = branch;
                }
            }
            now.clear();
            if (open.size() > 1) {
                prune(open);
            }
        }
        return best;
    }

    boolean goesOn(Branch branch) {
        return litAhead[branch.path().stop] > 0 && branch.holes() <= MOST_HOLES && !work.isSpent();
    }

    private static void prune(List<Branch> branches) {
        branches.sort(BEST_FIRST);
        double bar = branches.get(0).score() - HOPELESS;
        branches.removeIf(branch -> branch.score() < bar);
        branches.subList(Math.min(MOST_BRANCHES, branches.size()), branches.size())
                .clear();
    }

    /** Takes a branch through its next stop, and adds those that it splits into. */
    void split(Measurements event, Branch branch, List<Branch> into) {
        work.add(STEP_WORK);
        HitPattern path = branch.path();
        Navigator.Stop stop = navigator.stop(path.stop);
        KalmanGain gain = gain(event.detector, branch, stop);
        int slot = stop.slot();
        if (free.in(slot) == 0) {
            into.add(branch.passing(path.then(gain, 0), 0));
            return;
        }
        if (path.shared != null) {
            propagator.meet(branch.state(), stop.surface(), 0, at);
        }
        Prediction expected = branch.predict(at, gain);
        LayerClusters clusters = event.clusters;
        double reach = expected.reach(event.detector.sensor(slot), FindingRules.GATE);
        for (int c = clusters.firstFrom(slot, expected.x() - reach);
                c < clusters.end(slot) && clusters.x(c) <= expected.x() + reach;
                c++) {
            double chi2 = free.claims(c) == 0 ? expected.distance(event, c) : FindingRules.GATE;
            if (chi2 < FindingRules.GATE) {
                TrackState state = new TrackState()
                        .set(branch.state())
                        .add(expected.residual(event, c, 0), gain.byX)
                        .add(expected.residual(event, c, 1), gain.byY);
                into.add(branch.with(
                        event,
                        c,
                        path.then(gain, event.count(c)),
                        state,
                        likelihood.ofHit(slot) - chi2 / 2 - gain.logWidening));
            }
        }
        if (branch.clusters().length + litAhead[path.stop + 1] >= least) {
            into.add(branch.passing(path.then(gain, 0), path.measurements > 0 ? likelihood.ofHole(slot, expected) : 0));
        }
    }

    private KalmanGain gain(Detector detector, Branch branch, Navigator.Stop stop) {
        HitPattern path = branch.path();
        KalmanGain known = path.knownGain();
        if (known != null) {
            return known;
        }
        propagator.aim(path.shared == null ? branch.state() : path.shared);
        propagator.cross(stop.surface(), 0, at);
        return path.gain(
                at,
                tails * stop.scattering(),
                Vector2.of(axis -> stop.tracks() ? detector.weight(stop.slot(), axis) : 0));
    }
}
