package org.gemtrack.refit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerClusters;

/**
 * Finds straight tracks with one cluster in each layer. Each pair of clusters that could be a track's first two is
 * followed through the later layers, and the candidates then compete for clusters by length and χ². No layer is
 * needed by every track, and no direction is preferred. For one thread.
 */
public final class LayerSearch {
    /** A track's first two layers are at most this far apart in the stack. */
    private static final int WIDEST_SEED = 4;

    /** The steps from one layer to the next that an event may take: about a second's worth. */
    private static final int MOST_STEPS = 10_000_000;

    /** A polish costs about as much as this many steps in each layer. */
    private static final int POLISH_STEPS = 4;

    private static final int LONG = 10;

    /** Up to this slope, errors are within this factor of those at normal incidence, even on a sensor tilted by 45°. */
    static final double NEAR_NORMAL = 0.25, GENEROUS = 1.5;

    private final Station[] stations;
    private final int[] tracking;

    /** The number of tracking layers from each slot on. */
    private final int[] ahead;

    private final double tails;
    private final int fewest;
    private final Polisher polisher;
    private final Ray ray = new Ray();
    private final Knowledge ofSeed = new Knowledge(), ofBranch = new Knowledge();
    private final Estimate seedAhead = new Estimate(), branchAhead = new Estimate();
    private final int[] path;

    /** By a seed's two slots, and then by a later one. */
    private final double[][] reaches;

    private final PriorityQueue<Candidate> waiting = new PriorityQueue<>(Candidate.BEST_FIRST);

    // By cluster: whether an accepted track has it, and the number of the last candidate that had it.
    private boolean[] taken = {};
    private int[] lastOn = {};
    private int offers;
    private long steps;

    /**
     * Prepares a search.
     *
     * @param tails how many times the usual scattering is allowed for, since some particles scatter far more than most
     * @param fewest the fewest layers that make a track, at least three
     */
    public LayerSearch(Detector detector, double tails, int fewest) {
        this.tails = tails;
        this.fewest = fewest;
        stations = Station.of(detector);
        tracking = detector.tracking();
        ahead = new int[stations.length + 1];
        for (int slot = stations.length - 1; slot >= 0; slot--) {
            ahead[slot] = ahead[slot + 1] + (stations[slot].sensor.tracks() ? 1 : 0);
        }
        polisher = new Polisher(detector, tails);
        path = new int[stations.length];
        reaches = new double[stations.length * stations.length][];
        for (int second = 1; second < tracking.length; second++) {
            for (int first = Math.max(0, second - WIDEST_SEED); first < second; first++) {
                reaches[tracking[first] * stations.length + tracking[second]] =
                        reaches(tracking[first], tracking[second]);
            }
        }
    }

    public List<Candidate> find(Placed event) {
        taken = new boolean[event.clusters.size()];
        lastOn = new int[taken.length];
        offers = 0;
        steps = 0;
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

    /** Tells whether the last event had too many clusters to try every pair. */
    public boolean gaveUp() {
        return steps > MOST_STEPS;
    }

    private void seed(Placed event, int firstSlot, int secondSlot) {
        LayerClusters clusters = event.clusters;
        for (int a = clusters.start(firstSlot); a < clusters.end(firstSlot); a++) {
            for (int b = clusters.start(secondSlot); !taken[a] && b < clusters.end(secondSlot) && !gaveUp(); b++) {
                boolean tried = lastOn[a] > 0 && lastOn[a] == lastOn[b];
                if (!taken[b] && !tried && ray.join(event, a, b) && mayGoOn(event, firstSlot, secondSlot)) {
                    path[0] = a;
                    path[1] = b;
                    branch(event, firstSlot, secondSlot);
                }
            }
        }
    }

    /** Most pairs point at nothing. For those near the normal, generous reaches that are kept show it without a filter. */
    private boolean mayGoOn(Placed event, int firstSlot, int secondSlot) {
        if (!ray.isWithin(NEAR_NORMAL)) {
            return true;
        }
        double[] reach = reaches[firstSlot * stations.length + secondSlot];
        for (int slot = secondSlot + 1; 2 + ahead[slot] >= fewest; slot++) {
            Station at = stations[slot];
            if (at.sensor.tracks() && event.clusters.count(slot) > 0) {
                steps++;
                at.aim(ray);
                for (int c = event.clusters.firstFrom(slot, at.x - reach[slot]);
                        c < event.clusters.end(slot) && event.clusters.x(c) <= at.x + reach[slot];
                        c++) {
                    if (!taken[c] && Math.abs(event.clusters.y(c) - at.y) <= reach[slot]) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Returns how far from the line through two layers a cluster of each later one can be, on either axis. */
    private double[] reaches(int firstSlot, int secondSlot) {
        var reach = new double[stations.length];
        ray.set(0, 0, 0, 0, 0);
        ofSeed.clear();
        stations[firstSlot].aim(ray);
        ofSeed.measure(stations[firstSlot], 0, 0);
        for (int slot = firstSlot + 1; slot < stations.length; slot++) {
            Station at = advance(ofSeed, slot);
            if (slot == secondSlot) {
                ofSeed.measure(at, 0, 0);
            } else if (slot > secondSlot) {
                ofSeed.solve(seedAhead);
                double widest = Math.sqrt(Polisher.GATE * Math.max(seedAhead.uu + at.uu, seedAhead.vv + at.vv));
                double onSensor = Math.max(
                        Math.abs(at.alongX(1, 0)) + Math.abs(at.alongX(0, 1)),
                        Math.abs(at.alongY(1, 0)) + Math.abs(at.alongY(0, 1)));
                reach[slot] = widest > 0 ? GENEROUS * widest * onSensor : Double.POSITIVE_INFINITY;
            }
        }
        return reach;
    }

    /** Two clusters point loosely, so every cluster near them in the next layer is tried as the third. */
    private void branch(Placed event, int firstSlot, int secondSlot) {
        ofSeed.clear();
        stations[firstSlot].aim(ray);
        ofSeed.measure(stations[firstSlot], 0, 0);
        boolean found = false;
        for (int slot = firstSlot + 1; !found && 2 + ahead[slot] >= fewest; slot++) {
            Station at = advance(ofSeed, slot);
            if (slot == secondSlot) {
                ofSeed.measure(at, 0, 0);
            } else if (slot > secondSlot && at.sensor.tracks() && event.clusters.count(slot) > 0) {
                ofSeed.solve(seedAhead);
                double middle = seedAhead.middle(at), reach = seedAhead.reach(at, Polisher.GATE);
                for (int c = event.clusters.firstFrom(slot, middle - reach);
                        c < event.clusters.end(slot) && event.clusters.x(c) <= middle + reach;
                        c++) {
                    if (!taken[c] && seedAhead.distance(at, ray, event, c) < Polisher.GATE) {
                        found |= follow(event, slot, c);
                    }
                }
            }
        }
    }

    /** Goes on from a third cluster with the nearest in each layer. Returns whether that made a candidate. */
    private boolean follow(Placed event, int thirdSlot, int third) {
        ofBranch.clear();
        ofBranch.join(ofBranch, ofSeed);
        int count = 0;
        for (int slot = thirdSlot; slot < stations.length && 2 + count + ahead[slot] >= fewest; slot++) {
            int next = slot == thirdSlot ? third : nearest(event, slot);
            if (next >= 0) {
                ofBranch.measure(stations[slot], ray.offsetU(event, next), ray.offsetV(event, next));
                path[2 + count++] = next;
            }
        }
        if (2 + count == tracking.length && ray.isWithin(NEAR_NORMAL)) {
            ofBranch.solve(branchAhead);
            if (polisher.leavesAlone(event, path, branchAhead.chi2)) {
                return enlist(new Candidate(Arrays.copyOf(path, tracking.length), branchAhead.chi2));
            }
        }
        return 2 + count >= fewest && offer(event, path, 2 + count);
    }

    private int nearest(Placed event, int slot) {
        Station at = advance(ofBranch, slot);
        if (!at.sensor.tracks() || event.clusters.count(slot) == 0) {
            return -1;
        }
        ofBranch.solve(branchAhead);
        return branchAhead.nearest(at, slot, ray, event, Polisher.GATE, taken);
    }

    /** Takes a filter from the layer before a slot to that slot. */
    private Station advance(Knowledge filter, int slot) {
        steps++;
        stations[slot].aim(ray);
        filter.scatter(ray, tails * stations[slot - 1].sensor.scattering());
        filter.drift(stations[slot].depth - stations[slot - 1].depth);
        return stations[slot];
    }

    private boolean offer(Placed event, int[] clusters, int count) {
        steps += (long) POLISH_STEPS * stations.length;
        Candidate candidate = polisher.polish(event, clusters, count, taken, fewest);
        return candidate != null && enlist(candidate);
    }

    private boolean enlist(Candidate candidate) {
        boolean straight = polisher.isStraight(candidate);
        if (straight) {
            waiting.add(candidate);
        }
        // Every pair of a long candidate leads back to it, even if it is no good.
        if (straight || candidate.size() >= LONG) {
            offers++;
            for (int cluster : candidate.clusters()) {
                lastOn[cluster] = offers;
            }
        }
        return straight;
    }

    /** Accepts the best candidates of some length. One that has lost a cluster to another tries again without it. */
    private void accept(Placed event, int length, List<Candidate> tracks) {
        while (!waiting.isEmpty() && waiting.element().size() >= length) {
            Candidate best = waiting.remove();
            int lost = 0;
            for (int cluster : best.clusters()) {
                lost += taken[cluster] ? 1 : 0;
            }
            if (lost == 0) {
                tracks.add(best);
                for (int cluster : best.clusters()) {
                    taken[cluster] = true;
                }
            } else if (best.size() - lost >= 3) {
                offer(event, best.clusters(), best.size());
            }
        }
    }
}
