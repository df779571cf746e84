package org.gemtrack.tracking;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.gem.Work;
import org.gemtrack.trackfit.InformationFilter;
import org.gemtrack.trackfit.Intersection;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Ray;

/**
 * A combinatorial Kalman filter. Each pair of clusters that could be a track's first two is a seed, and is followed through
 * the later layers. The candidates then compete for clusters, by length and χ². No layer is needed by every track, and no
 * direction is preferred. For one thread.
 */
final class TrackFollower implements Follower {
    /** A track's first two layers are at most this far apart in the stack. */
    private static final int WIDEST_SEED = 4;

    /** Work is counted in the mixture's distances. A step to the next layer costs as many, and a polish as many for each layer. */
    static final int STEP_WORK = 20, POLISH_WORK = 80;

    /** Every pair of a candidate with so many clusters leads back to it, so none is tried again even if it was no good. */
    private static final int LONG = 10;
    /** How often a path that fails is tried again. */
    private static final int RETRIES = 2;

    /** Up to this slope, errors are within this factor of those at normal incidence, even on a sensor tilted by 45°. */
    static final double NEAR_NORMAL = 0.25, GENEROUS = 1.5;

    private final Work work = new Work();

    private final Detector detector;
    private final Intersection[] intersections;
    private final int[] tracking;

    /** The number of tracking layers from each slot on. */
    private final int[] ahead;

    private final double tails, mostWork;
    private final int fewest;
    private final Polisher polisher;
    private final Ray ray = new Ray();
    private final InformationFilter ofSeed, ofBranch;
    private final Prediction seedAhead = new Prediction(), branchAhead = new Prediction();
    private final int[] path;

    /** By a seed's two slots, and then by a later one: how far from the seed's line a cluster can be. */
    private final double[][] roads;

    private final PriorityQueue<Candidate> waiting = new PriorityQueue<>(Candidate.BEST_FIRST);

    // By cluster: whether an accepted track has it, and the number of the last candidate that had it.
    private boolean[] taken = {};
    private int[] lastOn = {};
    private int candidates;

    TrackFollower(Detector detector, double tails, int fewest, double mostWork) {
        this.detector = detector;
        this.tails = tails;
        this.fewest = fewest;
        this.mostWork = mostWork;
        intersections = Intersection.of(detector);
        tracking = detector.tracking();
        ahead = new int[detector.size() + 1];
        for (int slot = detector.size() - 1; slot >= 0; slot--) {
            ahead[slot] = ahead[slot + 1] + (detector.sensor(slot).tracks() ? 1 : 0);
        }
        polisher = new Polisher(detector, tails);
        ofSeed = new InformationFilter(detector.axes());
        ofBranch = new InformationFilter(detector.axes());
        path = new int[detector.size()];
        roads = new double[detector.size() * detector.size()][];
        for (int second = 1; second < tracking.length; second++) {
            for (int first = Math.max(0, second - WIDEST_SEED); first < second; first++) {
                roads[tracking[first] * detector.size() + tracking[second]] = road(tracking[first], tracking[second]);
            }
        }
    }

    @Override
    public Work work() {
        return work;
    }

    @Override
    public List<Candidate> find(PlacedClusters event) {
        taken = new boolean[event.clusters.inLayers()];
        lastOn = new int[taken.length];
        candidates = 0;
        work.start(taken.length, mostWork);
        var tracks = new ArrayList<Candidate>();
        // Chance does not give so many layers, and taking such tracks at once leaves few clusters to pair.
        int sure = Math.min(tracking.length, fewest + 2);
        for (int second = 1; second <= tracking.length - fewest + 1; second++) {
            for (int first = second - 1; first >= Math.max(0, second - WIDEST_SEED); first--) {
                seed(event, tracking[first], tracking[second]);
                accept(event, sure, tracks);
            }
        }
        accept(event, fewest, tracks);
        return tracks;
    }

    private void seed(PlacedClusters event, int firstSlot, int secondSlot) {
        LayerClusters clusters = event.clusters;
        for (int a = clusters.start(firstSlot); a < clusters.end(firstSlot); a++) {
            work.reach(a);
            for (int b = clusters.start(secondSlot);
                    !taken[a] && b < clusters.end(secondSlot) && !work.isSpent();
                    b++) {
                boolean tried = lastOn[a] > 0 && lastOn[a] == lastOn[b];
                if (!taken[b] && !tried && ray.join(event, a, b) && hasClusterOnRoad(event, firstSlot, secondSlot)) {
                    path[0] = a;
                    path[1] = b;
                    branch(event, firstSlot, secondSlot);
                }
            }
        }
    }

    /** Most pairs point at nothing. For those near the normal, a generous road shows that without a filter. */
    private boolean hasClusterOnRoad(PlacedClusters event, int firstSlot, int secondSlot) {
        if (!ray.isWithin(NEAR_NORMAL)) {
            return true;
        }
        LayerClusters clusters = event.clusters;
        double[] road = roads[firstSlot * detector.size() + secondSlot];
        for (int slot = secondSlot + 1; 2 + ahead[slot] >= fewest; slot++) {
            Intersection at = intersections[slot];
            if (at.sensor.tracks() && clusters.count(slot) > 0) {
                work.add(STEP_WORK);
                at.aim(ray);
                for (int c = clusters.firstFrom(slot, at.x - road[slot]);
                        c < clusters.end(slot) && clusters.x(c) <= at.x + road[slot];
                        c++) {
                    if (!taken[c] && Math.abs(clusters.y(c) - at.y) <= road[slot]) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Returns how far from the line through two layers a cluster of each later one can be, on either axis. */
    private double[] road(int firstSlot, int secondSlot) {
        var road = new double[detector.size()];
        ray.set(0, 0, 0, 0, 0);
        ofSeed.clear();
        intersections[firstSlot].aim(ray);
        ofSeed.expect(intersections[firstSlot], detector, firstSlot);
        for (int slot = firstSlot + 1; slot < detector.size(); slot++) {
            Intersection at = advance(ofSeed, slot);
            if (slot == secondSlot) {
                ofSeed.expect(at, detector, slot);
            } else if (slot > secondSlot) {
                seedAhead.from(ofSeed, ray, at);
                double widest = Math.sqrt(Polisher.GATE) * Polisher.widest(seedAhead, detector, slot);
                road[slot] = widest > 0 ? widest : Double.POSITIVE_INFINITY;
            }
        }
        return road;
    }

    /** Two clusters point loosely, so every cluster near them in the next layer is tried as the third. */
    private void branch(PlacedClusters event, int firstSlot, int secondSlot) {
        LayerClusters clusters = event.clusters;
        ofSeed.clear();
        intersections[firstSlot].aim(ray);
        ofSeed.measure(ray, intersections[firstSlot], event, path[0]);
        boolean found = false;
        for (int slot = firstSlot + 1; !found && 2 + ahead[slot] >= fewest; slot++) {
            Intersection at = advance(ofSeed, slot);
            if (slot == secondSlot) {
                ofSeed.measure(ray, at, event, path[1]);
            } else if (slot > secondSlot && at.sensor.tracks() && clusters.count(slot) > 0) {
                seedAhead.from(ofSeed, ray, at);
                double reach = seedAhead.reach(at.sensor, Polisher.GATE);
                for (int c = clusters.firstFrom(slot, seedAhead.x - reach);
                        c < clusters.end(slot) && clusters.x(c) <= seedAhead.x + reach;
                        c++) {
                    if (!taken[c] && seedAhead.distance(event, c) < Polisher.GATE) {
                        found |= follow(event, slot, c, RETRIES);
                    }
                }
            }
        }
    }

    /**
     * Goes on from a third cluster with the nearest in each layer. Behind a thick scatterer that may be a stranger's, and lead
     * nowhere, so a path that fails is tried again without its last cluster. Returns whether that made a candidate.
     */
    private boolean follow(PlacedClusters event, int thirdSlot, int third, int retries) {
        ofBranch.clear();
        ofBranch.join(ofBranch, ofSeed);
        int count = 2;
        double chi2 = 0;
        for (int slot = thirdSlot; slot < detector.size() && count + ahead[slot] >= fewest; slot++) {
            int next = slot == thirdSlot ? third : nearest(event, slot);
            if (next >= 0) {
                chi2 += (slot == thirdSlot ? seedAhead : branchAhead).distance(event, next);
                ofBranch.measure(ray, intersections[slot], event, next);
                path[count++] = next;
            }
        }
        if (count == tracking.length && ray.isWithin(NEAR_NORMAL) && polisher.wouldLeaveAlone(event, path, chi2)) {
            return enlist(event, new Candidate(Arrays.copyOf(path, count), chi2));
        }
        int last = path[count - 1];
        boolean found = count >= fewest && polishAndEnlist(event, path, count);
        if (!found && last != third && retries > 0) {
            taken[last] = true;
            found = follow(event, thirdSlot, third, retries - 1);
            taken[last] = false;
        }
        return found;
    }

    private int nearest(PlacedClusters event, int slot) {
        Intersection at = advance(ofBranch, slot);
        if (!at.sensor.tracks() || event.clusters.count(slot) == 0) {
            return -1;
        }
        branchAhead.from(ofBranch, ray, at);
        return branchAhead.nearest(event, slot, Polisher.GATE, taken);
    }

    /** Takes a filter from the layer before a slot to that slot. */
    private Intersection advance(InformationFilter filter, int slot) {
        work.add(STEP_WORK);
        intersections[slot].aim(ray);
        filter.scatter(ray, tails * intersections[slot - 1].sensor.scattering());
        filter.drift(intersections[slot].depth - intersections[slot - 1].depth);
        return intersections[slot];
    }

    private boolean polishAndEnlist(PlacedClusters event, int[] clusters, int count) {
        work.add((long) POLISH_WORK * detector.size());
        Candidate candidate = polisher.polish(event, clusters, count, taken, fewest);
        return candidate != null && enlist(event, candidate);
    }

    private boolean enlist(PlacedClusters event, Candidate candidate) {
        boolean straight = Polisher.isStraight(event, candidate);
        if (straight) {
            waiting.add(candidate);
        }
        if (straight || candidate.size() >= LONG) {
            candidates++;
            for (int cluster : candidate.clusters()) {
                lastOn[cluster] = candidates;
            }
        }
        return straight;
    }

    /** Accepts the best candidates of some length. One that has lost a cluster to another tries again without it. */
    private void accept(PlacedClusters event, int length, List<Candidate> tracks) {
        while (!waiting.isEmpty() && waiting.element().size() >= length) {
            Candidate best = waiting.remove();
            int lost = best.lost(taken);
            if (lost == 0) {
                tracks.add(best);
                for (int cluster : best.clusters()) {
                    taken[cluster] = true;
                }
            } else if (best.size() - lost >= 3) {
                polishAndEnlist(event, best.clusters(), best.size());
            }
        }
    }
}
