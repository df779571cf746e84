package org.gemtrack.gem.robust;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.gem.Assignment;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Ending;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.LayerRules;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.Search;
import org.gemtrack.gem.Steps;
import org.gemtrack.gem.Stretch;
import org.gemtrack.shape.Curve;

/**
 * MFit and UFit by the robust method. Like the paper's, it adds a shape at the worst-fitted hit. Every hit that no track
 * claims is noise and equally badly fitted, so it takes the outermost, where tracks are least entangled.
 */
public final class RobustSearch implements Search {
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

    /** Bounds the time of a candidate that creeps on, at the cost of leaving the rest to GEM and revision. */
    private static final int MOST_GROWTH_STEPS = 40;

    /** A shape through few hits points badly, so its road is wide up to this many times a seed's hits. */
    private static final int LOOSE_SEEDS = 3;

    /** In hits, the gain in weight that counts as growth. Less follows doubtful hits, for more steps. */
    private static final double LEAST_GROWTH = 0.3;

    /** How boldly a candidate grows. */
    private enum Growth {
        /** Cautiously: a wider road would forgive a seed that points worse, and let in more noise. */
        SEED(/* deference= */ RobustMixture.DEFERENCE, /* widening= */ 3, /* looseSteps= */ 1),

        /** Boldly, to reach the other pieces of a track. A failure costs only time, as the original stays. */
        REVISION(/* deference= */ 0, /* widening= */ 15, /* looseSteps= */ 3);

        /** How far it stops short of stretches that others explain, from 0 to 1. */
        final double deference;

        /** The hits' variances that a loose road adds to a bare seed's. They fall off as the hits grow in number. */
        final double widening;

        /** The steps for which the road may stay loose, however many hits it has. */
        final int looseSteps;

        Growth(double deference, double widening, int looseSteps) {
            this.deference = deference;
            this.widening = widening;
            this.looseSteps = looseSteps;
        }
    }

    private final Rules rules;
    private final Event event;
    private final LayerRules layers;
    private final Steps steps;
    private final Pool pool;
    private final Neighbours neighbours;
    private final Road road;
    private final Seeder seeder;
    private final Shortcut shortcut;
    private final RobustMixture mixture;
    private final Contest contest;
    private final Assignment assignment;

    /** For each hit, how many candidates had been admitted when it was last tried as a seed. */
    private final int[] triedAt;

    private int gemCalls;

    public RobustSearch(Rules rules, Event event, LayerRules layers, Steps steps) {
        this.steps = steps;
        this.rules = rules;
        this.event = event;
        this.layers = layers;
        pool = new Pool(rules.shapes, event);
        neighbours = new Neighbours(event);
        road = new Road(event, neighbours, layers);
        seeder = new Seeder(event, neighbours);
        shortcut = new Shortcut(rules, event, layers);
        mixture = new RobustMixture(rules, event, road);
        contest = new Contest(mixture);
        assignment = new Assignment(event, layers);
        triedAt = new int[event.capacity];
    }

    @Override
    public int gemCalls() {
        return gemCalls;
    }

    @Override
    public Ending run(List<Component> tracks) {
        gemCalls = 0;
        pool.reclaimAll();
        // Between several shapes, only the contest can tell which explains a lone track best.
        if (pool.shapes() == 1) {
            Component lone = pool.borrow(0);
            if (shortcut.explains(lone)) {
                tracks.add(lone);
                return Ending.OK;
            }
        }
        mixture.clear();
        neighbours.index();
        Arrays.fill(triedAt, 0, event.size, -1);
        boolean converged = true;
        for (int round = 0; round < MOST_SWEEPS && sweep(); round++) {
            revise();
            do {
                converged = refine();
            } while (contest.prune());
        }
        boolean capped = mixture.live > rules.maxTracks;
        if (capped || (rules.components > 0 && mixture.live > rules.components)) {
            contest.keepBest(capped ? rules.maxTracks : rules.components);
            converged = refine();
        }
        // A particle that crosses many layers must not lose its first hits to the stubs of a shower around it.
        boolean byLength = event.layered && !rules.oneHitPerLayer && pool.shapes() == 1;
        assignment.assign(mixture.components, mixture.noise(), byLength, tracks);
        return capped ? Ending.TRACK_LIMIT : converged ? Ending.OK : Ending.NOT_CONVERGED;
    }

    private void keep(int shape) {
        pool.keep(shape);
        steps.record(mixture.components);
    }

    private boolean refine() {
        gemCalls++;
        return mixture.refine();
    }

    /** Lets each shape propose a track at each free hit, and tells whether any was admitted. */
    private boolean sweep() {
        int before = mixture.components.size();
        for (int seed = 0; seed < event.size && hasRoom(); seed++) {
            boolean passed = mixture.holders[seed] > 0 && seed % SHOWER_STRIDE != 0;
            if (mixture.claims[seed] == 0 && !passed && triedAt[seed] < mixture.components.size()) {
                seeder.moveTo(seed, mixture.claims);
                for (int shape = 0; shape < pool.shapes(); shape++) {
                    Component candidate = pool.borrow(shape);
                    boolean wanted = !candidate.filled || mixture.holders[seed] == 0;
                    if (wanted
                            && seeder.start(candidate, rules.minHits)
                            && grow(candidate, Growth.SEED, 0)
                            && contest.admit(candidate)) {
                        keep(shape);
                    }
                }
                triedAt[seed] = mixture.components.size();
            }
        }
        return mixture.components.size() > before;
    }

    private boolean hasRoom() {
        return mixture.unclaimed >= LEAST_FREE_SHARE * rules.minHits && mixture.live <= rules.maxTracks;
    }

    /**
     * Regrows each component as each shape, heedless of the others. This joins the pieces of a broken track, and takes
     * an arc back from the lines that were fitted to parts of it.
     */
    private void revise() {
        // With one hit in each layer, a gap never breaks a track.
        if (pool.shapes() == 1 && (mixture.live == 1 || rules.oneHitPerLayer)) {
            return;
        }
        int most = REVISIONS_PER_TRACK * mixture.components.size();
        for (int c = 0; c < Math.min(most, mixture.components.size()); c++) {
            Component component = mixture.components.get(c);
            for (int shape = 0; shape < pool.shapes() && component.live && !component.revised; shape++) {
                Component candidate = pool.borrow(shape);
                int trim = component.filled || component.size < FEWEST_TO_TRIM ? 0 : TRIM;
                for (int k = trim; k < component.size - trim; k++) {
                    candidate.add(component.hits[k], component.weights[k], 0);
                }
                mixture.remove(component);
                boolean grown = grow(candidate, Growth.REVISION, fewestHits(component, candidate));
                mixture.insert(component);
                if (grown && contest.admit(candidate)) {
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

    /** Runs GEM on a candidate alone until it stops gathering hits, and tells whether it is then a possible track. */
    private boolean grow(Component candidate, Growth growth, int fewestAtFirst) {
        double noise = mixture.noiseFacing(candidate);
        boolean loose = !candidate.filled;
        for (int step = 0; step < MOST_GROWTH_STEPS; step++) {
            if (!candidate.fit()) {
                return false;
            }
            double before = candidate.totalWeight();
            candidate.yield = before;
            loose &= step < growth.looseSteps || candidate.size <= LOOSE_SEEDS * candidate.seedSize;
            double slack = loose ? 1 + growth.widening * candidate.seedSize / candidate.size : 1;
            road.gather(candidate, mixture.density, noise, growth.deference, slack);
            if (step == 0 && candidate.size < fewestAtFirst) {
                return false;
            }
            if (candidate.totalWeight() < before + LEAST_GROWTH) {
                if (!loose || candidate.size < rules.minHits) {
                    break;
                }
                loose = false;
            }
        }
        return layers.allow(candidate.hits, candidate.size)
                && !(candidate.model instanceof Curve curve
                        && Stretch.span(curve, candidate.hits, candidate.size) < Stretch.SHORTEST);
    }
}
