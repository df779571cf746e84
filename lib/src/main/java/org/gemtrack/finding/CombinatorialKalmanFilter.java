package org.gemtrack.finding;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.gem.Work;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.Propagator;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.trackfit.Estimate;
import org.gemtrack.trackfit.InformationFilter;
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

    private final Measurements event;
    private final FreeClusters free;
    private final TrackLikelihood likelihood;
    private final Work work;
    private final Navigator navigator;
    private final Propagator propagator;
    private final TrackState origin;
    private final double tails;
    private final int least;

    /** By stop: the layers from there on that have a free cluster. */
    private final int[] litAhead;

    private final Estimate estimate = new Estimate();
    private final Intersection at = new Intersection(), lifted = new Intersection();

    /**
     * Prepares one pass over an event.
     *
     * @param origin the state that filters count from
     * @param least the clusters that a track must have in this pass
     */
    CombinatorialKalmanFilter(LayerSearch.Event search, TrackState origin, int least) {
        event = search.measurements();
        free = search.free();
        likelihood = search.likelihood();
        work = search.work();
        navigator = search.navigator();
        tails = search.tails();
        propagator = navigator.newPropagator();
        this.origin = origin;
        this.least = least;
        litAhead = new int[navigator.size() + 1];
        for (int stop = navigator.size() - 1; stop >= 0; stop--) {
            litAhead[stop] = litAhead[stop + 1] + (free.in(navigator.stop(stop).slot()) > 0 ? 1 : 0);
        }
    }

    /** Returns the likeliest track that begins with a seed, if any has enough clusters. */
    @Nullable
    Branch follow(Branch seed) {
        Branch best = null;
        for (List<Branch> open = List.of(seed); !open.isEmpty(); ) {
            var next = new ArrayList<Branch>(2);
            for (Branch branch : open) {
                if (goesOn(branch)) {
                    split(branch, next);
                } else if (branch.clusters().length >= least && (best == null || branch.score() > best.score())) {
                    best = branch;
                }
            }
            open = next.size() < 2 ? next : pruned(next);
        }
        return best;
    }

    boolean goesOn(Branch branch) {
        return litAhead[branch.stop()] > 0 && branch.holes() <= MOST_HOLES && !work.isSpent();
    }

    private static List<Branch> pruned(List<Branch> branches) {
        branches.sort(BEST_FIRST);
        double bar = branches.get(0).score() - HOPELESS;
        branches.removeIf(branch -> branch.score() < bar);
        return branches.subList(0, Math.min(MOST_BRANCHES, branches.size()));
    }

    /** Takes a branch through its next stop, and adds those that it splits into. The branch itself is used up. */
    void split(Branch branch, List<Branch> into) {
        work.add(STEP_WORK);
        Navigator.Stop stop = navigator.stop(branch.stop());
        propagator.aim(origin, estimate.solve(branch.filter()).state);
        propagator.cross(stop.surface(), 0, at);
        boolean begun = branch.measurements() > 0;
        branch.filter().scatter(at, begun ? tails * stop.scattering() : 0);
        if (free.in(stop.slot()) == 0) {
            into.add(branch.passing(0));
            return;
        }
        Prediction expected = estimate.predict(at);
        LayerClusters clusters = event.clusters;
        int slot = stop.slot();
        double reach = expected.reach(event.detector.sensor(slot), FindingRules.GATE);
        for (int c = clusters.firstFrom(slot, expected.x() - reach);
                c < clusters.end(slot) && clusters.x(c) <= expected.x() + reach;
                c++) {
            double chi2 = free.claims(c) == 0 ? expected.distance(event, c) : FindingRules.GATE;
            if (chi2 < FindingRules.GATE) {
                double gain = likelihood.ofHit(slot) - (chi2 + Math.log(expected.dilution(event, c))) / 2;
                into.add(branch.with(c, event.count(c), updated(branch.filter(), stop, c), gain));
            }
        }
        if (branch.clusters().length + litAhead[branch.stop() + 1] >= least) {
            into.add(branch.passing(begun ? likelihood.ofHole(slot, expected) : 0));
        }
    }

    private InformationFilter updated(InformationFilter before, Navigator.Stop stop, int cluster) {
        double lift = event.clusters.lift(cluster);
        if (lift != 0) {
            propagator.cross(stop.surface(), lift, lifted);
        }
        Intersection own = lift == 0 ? at : lifted;
        InformationFilter filter = before.copy();
        for (int axis = 0; axis < event.count(cluster); axis++) {
            filter.measure(
                    own.derivative(axis), event.value(cluster, axis) - own.place(axis), event.weight(cluster, axis));
        }
        if (event.timeWeight(cluster) > 0) {
            filter.measureTime(event.clusters.time(cluster), event.timeWeight(cluster));
        }
        return filter;
    }

    /** Returns where a branch is heading at its end. */
    TrackState state(Branch branch) {
        return new TrackState().set(origin).add(1, estimate.solve(branch.filter()).state);
    }
}
