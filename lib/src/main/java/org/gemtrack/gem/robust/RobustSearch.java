package org.gemtrack.gem.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.gem.Assignment;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.ComponentSearch;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.robust.TrackFollower.Growth;
import org.gemtrack.stats.Chance;

/**
 * MFit and UFit by the robust method. Like the paper's, it adds a shape at the worst-fitted hit. Every hit that no track
 * claims is noise and equally badly fitted, so it takes the outermost, where tracks are least entangled.
 */
public final class RobustSearch implements ComponentSearch {
    /** A sweep can use hits that the last one freed. More may find a late track, and each costs a pass. */
    private static final int MOST_SWEEPS = 4;

    /** One in so many of a shower's hits is a seed: they are many, and a track through it needs just one. */
    private static final int SHOWER_STRIDE = 4;

    /** The share of a shortest track's hits that must be free. Less finds more crossed tracks, in more time. */
    private static final double LEAST_FREE_SHARE = 0.75;

    /** Revisions are revised in turn. More joins tracks of more pieces, and lets such a chain run longer. */
    private static final int REVISIONS_PER_TRACK = 4;

    /** A revision drops this many hits at each end, where a stray may have turned it from the rest of its track. */
    private static final int TRIM = 2;

    /** Trimming must leave at least half of the hits to fit. */
    private static final int FEWEST_TO_TRIM = 4 * TRIM;

    /** Another shape must find this share of a track's hits at once. Less grows more hopeless candidates. */
    private static final double RESHAPED_SHARE = 0.5;

    /** The share of the free hits that a sweep must claim for another to follow. With less, next to nothing has changed. */
    private static final double LEAST_SWEEP_GAIN = 0.01;

    /** With so many hits left over, tracks may hide among them, which a look at near neighbours does not show. */
    private static final int HEAVY_NOISE = 100;

    /** Among such noise, a track that gains less log-likelihood may lie across true ones, and is sought anew. Tuned. */
    private static final double DOUBTFUL_GAIN = 15;

    /** A wide look is costly, so it is taken from one hit in so many, and from no more than so many hits. */
    private static final int WIDE_STRIDE = 3, MOST_WIDE_SEEDS = 500;

    /** The hits of a larger event do not fit the processor's cache, so each seed is taken near the last. */
    private static final int BEYOND_CACHE = 20_000;

    /**
     * After so many seeds in vain, the noise is so dense that a track needs many hits. Then only one hit in so many is tried,
     * and it needs more support. Tuned.
     */
    private static final int MOST_FAILED_SEEDS = 1000, DENSE_NOISE_STRIDE = 3;

    private final Rules rules;
    private final Event event;

    private final ComponentPool pool;
    private final Neighbours neighbours;
    private final TrackFollower follower;
    private final ConsensusSeeder seeder;
    private final SingleTrackFit singleTrack;
    private final RobustMixture mixture;
    private final ComponentSelection selection;
    private final Assignment assignment;
    private final boolean withClouds;
    private final Significance significance;

    /** For each hit, how many candidates had been admitted when it was last tried as a seed. */
    private final int[] triedAt;

    private int gemCalls;
    private boolean converged;

    public RobustSearch(Rules rules, Event event) {
        this.rules = rules;
        this.event = event;

        pool = new ComponentPool(rules.shapes, event);
        neighbours = new Neighbours(event);
        var road = new Road(event, neighbours);
        List<Component> kinds =
                IntStream.range(0, pool.shapes()).mapToObj(pool::borrow).toList();
        int largestSeed = kinds.stream().mapToInt(kind -> kind.seedSize).max().orElseThrow();
        seeder = new ConsensusSeeder(event, neighbours, largestSeed);
        withClouds = kinds.stream().anyMatch(kind -> kind.filled);
        significance = new Significance(rules, event, neighbours);
        singleTrack = new SingleTrackFit(rules, event);
        mixture = new RobustMixture(rules, event, road);
        follower = new TrackFollower(rules, event, neighbours, road, mixture);
        selection = new ComponentSelection(mixture);
        assignment = new Assignment(event);
        triedAt = new int[event.capacity];
    }

    @Override
    public SearchStatus run(List<Component> tracks) {
        neighbours.clear();
        SearchStatus outcome = find(tracks);
        significance.test(tracks, rules.testsSignificance());
        return outcome;
    }

    private SearchStatus find(List<Component> tracks) {
        gemCalls = 0;
        pool.reclaimAll();
        // Between several shapes, only their likelihoods can tell which explains a lone track best.
        if (pool.shapes() == 1) {
            Component lone = pool.borrow(0);
            if (singleTrack.explains(lone)) {
                tracks.add(lone);
                return new SearchStatus(0, true, false);
            }
        }
        mixture.clear(withClouds);

        converged = true;
        search(false);
        if (mixture.unheld >= HEAVY_NOISE && !event.layered) {
            searchAgain();
        }
        boolean capped = mixture.live > rules.maxTracks;
        if (capped || (rules.components > 0 && mixture.live > rules.components)) {
            // Without another round of GEM, in which those that stay would reach for the hits of the others.
            selection.keepBest(capped ? rules.maxTracks : rules.components);
        }
        if (event.size < Chance.FEWEST_JUDGED && !capped && rules.components == 0) {
            takeLeftovers();
        }
        // A particle that crosses many layers must not lose its first hits to the stubs of a shower around it.
        boolean byLength = event.layered && !rules.oneHitPerLayer && pool.shapes() == 1;
        assignment.assign(mixture.components, mixture.noise(), byLength, tracks);
        return new SearchStatus(gemCalls, converged, capped || event.work.isSpent());
    }

    /** Adds tracks and settles the mixture in turn, while that changes it. */
    private void search(boolean wide) {
        Arrays.fill(triedAt, 0, event.size, -1);
        for (int round = 0; round < MOST_SWEEPS; round++) {
            int free = mixture.unclaimed;
            // A wide search follows the removal of tracks, so the mixture must settle even if it adds none.
            if (!sweep(wide, round) && !(wide && round == 0)) {
                break;
            }
            revise(Growth.REVISION);
            settle();
            if (Math.abs(free - mixture.unclaimed) < LEAST_SWEEP_GAIN * free) {
                break;
            }
        }
    }

    /** Undoes the doubtful tracks, looks wider, and then lets those compete with what was found in their place. */
    private void searchAgain() {
        var undone = new ArrayList<>(mixture.components);
        undone.removeIf(component -> !component.live);
        selection.prune(DOUBTFUL_GAIN);
        undone.removeIf(component -> component.live);
        mixture.components.removeIf(component -> !component.live);
        mixture.components.forEach(component -> component.revised = false);
        search(true);
        boolean changed = false;
        for (Component component : undone) {
            changed |= selection.admit(component);
        }
        int admitted = mixture.components.size();
        mixture.components.forEach(component -> component.revised = component.size > TrackFollower.LARGE_CANDIDATE);
        revise(Growth.BRIDGE);
        if (changed || mixture.components.size() > admitted) {
            settle();
        }
    }

    private void settle() {
        do {
            gemCalls++;
            converged = mixture.refine();
        } while (selection.prune(0));
    }

    /** A small event cannot show that a short track is no chance. There, enough hits and a good χ² make one. */
    private void takeLeftovers() {
        for (int seed = 0; seed < event.size && hasRoom() && mixture.live < rules.maxTracks; seed++) {
            seeder.moveTo(seed, mixture.claims, false);
            for (int shape = 0; shape < pool.shapes() && mixture.claims[seed] == 0; shape++) {
                Component candidate = pool.borrow(shape);
                if (!candidate.filled
                        && seeder.start(candidate, rules.minHits, mixture.claims)
                        && follower.grow(candidate, Growth.SEED, 0)
                        && selection.admitUnrivalled(candidate)) {
                    keep(shape);
                }
            }
        }
    }

    private void keep(int shape) {
        pool.keep(shape);
        event.steps.record(mixture.components);
    }

    /** Lets each shape propose a track at each free hit, and tells whether any was admitted. */
    private boolean sweep(boolean wide, int round) {
        int before = mixture.components.size();
        int[] order = event.size > BEYOND_CACHE ? neighbours.inTreeOrder() : event.all;
        int stride = wide ? Math.max(WIDE_STRIDE, event.size / MOST_WIDE_SEEDS) : 1, failures = 0;
        for (int next = round % stride;
                next < event.size && hasRoom();
                next += failures > MOST_FAILED_SEEDS ? DENSE_NOISE_STRIDE * stride : stride) {
            int seed = order[next];
            boolean passed = mixture.holders[seed] > 0 && next % SHOWER_STRIDE != 0;
            if (mixture.claims[seed] == 0 && !passed && triedAt[seed] < mixture.components.size()) {
                event.work.reach(next);
                failures = propose(seed, wide, failures > MOST_FAILED_SEEDS) ? failures / 2 : failures + 1;
                markTried(seed);
            }
        }
        return mixture.components.size() > before;
    }

    /** Lets each shape propose a track at a hit, and tells whether one was admitted. */
    private boolean propose(int seed, boolean wide, boolean inDenseNoise) {
        int before = mixture.components.size();
        seeder.moveTo(seed, mixture.claims, wide);
        for (int shape = 0; shape < pool.shapes(); shape++) {
            Component candidate = pool.borrow(shape);
            boolean wanted = !candidate.filled || mixture.holders[seed] == 0;
            int fewest = inDenseNoise ? candidate.seedSize + 2 : Math.min(rules.minHits, candidate.seedSize + 1);
            if (wanted
                    && seeder.start(candidate, fewest, mixture.claims)
                    && follower.grow(candidate, Growth.SEED, 0)
                    && (candidate.size < TrackFollower.LARGE_CANDIDATE || significance.passes(candidate, mixture))
                    && selection.admit(candidate)) {
                keep(shape);
            }
        }
        return mixture.components.size() > before;
    }

    private void markTried(int seed) {
        triedAt[seed] = mixture.components.size();
        if (seeder.covered() > 0) {
            int[] near = neighbours.within(seed, seeder.covered());
            for (int k = 0; k < neighbours.count; k++) {
                triedAt[near[k]] = mixture.components.size();
            }
        }
    }

    private boolean hasRoom() {
        return !event.work.isSpent()
                && mixture.unclaimed >= LEAST_FREE_SHARE * rules.minHits
                && mixture.live <= rules.maxTracks;
    }

    /**
     * Regrows each component as each shape, heedless of the others. This joins the pieces of a broken track, and takes
     * an arc back from the lines that were fitted to parts of it.
     */
    private void revise(Growth growth) {
        // With one hit in each layer, a gap never breaks a track.
        if (pool.shapes() == 1 && (mixture.live == 1 || rules.oneHitPerLayer)) {
            return;
        }
        int most = REVISIONS_PER_TRACK * mixture.components.size();
        for (int c = 0; c < Math.min(most, mixture.components.size()); c++) {
            Component component = mixture.components.get(c);
            for (int shape = 0;
                    shape < pool.shapes() && component.live && !component.revised && !event.work.isSpent();
                    shape++) {
                Component candidate = pool.borrow(shape);
                int trim = component.filled || component.size < FEWEST_TO_TRIM ? 0 : TRIM;
                for (int k = trim; k < component.size - trim; k++) {
                    candidate.add(component.hits[k], component.weights[k], 0);
                }
                mixture.remove(component);
                boolean grown = follower.grow(candidate, growth, fewestHits(component, candidate));
                mixture.insert(component);
                if (grown && selection.admit(candidate)) {
                    keep(shape);
                }
            }
            component.revised = true;
        }
    }

    /** Returns the hits that a revision must find at first, to be worth growing: more, or for another shape most. */
    private static int fewestHits(Component component, Component revision) {
        return revision.shape == component.shape ? component.size + 1 : (int) (RESHAPED_SHARE * component.size);
    }
}
