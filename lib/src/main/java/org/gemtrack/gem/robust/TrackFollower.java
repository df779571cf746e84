package org.gemtrack.gem.robust;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;

/** Track following: grows a seed into a track by fitting it and gathering the hits in its road, in turn. */
record TrackFollower(Rules rules, Event event, Neighbours neighbours, Road road, RobustMixture mixture) {
    /** Bounds the time of a candidate that creeps on, at the cost of leaving the rest to GEM and revision. */
    private static final int MOST_GROWTH_STEPS = 40;

    /** A shape through few hits points badly, so its road is wide up to this many times a seed's hits. */
    private static final int LOOSE_SEEDS = 3;

    /** In hits, the gain in weight that counts as growth. Less follows doubtful hits, for more steps. */
    private static final double LEAST_GROWTH = 0.3;

    /** A growing candidate takes the noise as this much thinner, since unfound tracks still count as noise. Tuned. */
    private static final double NOISE_DISCOUNT = 0.5;

    /** A candidate of so many hits that has not yet outweighed its penalty is noise. Fewer would give up on faint tracks. */
    static final int LARGE_CANDIDATE = 150;

    /**
     * A track's hits are at least as close together as the noise's. So the ball around n of them holds at most this times
     * n³ hits in 2D, and a power more for each further axis. Tuned.
     */
    private static final double MOST_HITS_IN_BALL = 15;

    /**
     * How far a candidate reaches out. The values are tuned.
     *
     * @param sharing the weight of other tracks in the background that its ends are judged against
     * @param widening the hits' variances that a loose road adds to a bare seed's; they fall off as it gains hits
     * @param looseSteps the steps for which the road may stay loose, however many hits it has
     * @param thinning the share of its rate of hits that it expects in its first step
     */
    record Growth(double sharing, double widening, int looseSteps, double thinning) {
        /** Little: a wider road would forgive a seed that points worse, and let in more noise. */
        static final Growth SEED = new Growth(RobustMixture.SHARING, 3, 1, 1);

        /** Far, to reach the other pieces of a track. A failure costs only time, as the original stays. */
        static final Growth REVISION = new Growth(0, 15, 3, 1);

        /** In heavy noise, the piece of a track that is found first is its densest, and at that rate the rest looks like a gap. */
        static final Growth BRIDGE = new Growth(0, 50, 2, 0.5);
    }

    /** Runs GEM on a candidate alone until it stops gathering hits, and tells whether it is then a possible track. */
    boolean grow(Component candidate, Growth growth, int fewestAtFirst) {
        double noise = NOISE_DISCOUNT * mixture.noiseUnder(candidate);
        boolean loose = !candidate.filled;
        for (int step = 0; step < MOST_GROWTH_STEPS; step++) {
            if (!candidate.fit()) {
                return false;
            }
            double before = candidate.totalWeight();
            candidate.yield = step == 0 ? growth.thinning * before : before;
            loose &= step < growth.looseSteps || candidate.size <= LOOSE_SEEDS * candidate.seedSize;
            double slack = loose ? 1 + growth.widening * candidate.seedSize / candidate.size : 1;
            road.gather(candidate, mixture.density, noise, growth.sharing, slack, growth.thinning < 1 && loose);
            if ((step == 0 && candidate.size < fewestAtFirst) || isHopeless(candidate, step > 0 && !loose)) {
                return false;
            }
            if (candidate.totalWeight() < before + LEAST_GROWTH) {
                if (!loose || candidate.size < rules.minHits) {
                    break;
                }
                loose = false;
            }
        }
        return event.layers.allow(candidate.hits, candidate.size)
                && !(candidate.model instanceof Curve curve
                        && TrackLength.span(curve, candidate.hits, candidate.size) < TrackLength.SHORTEST);
    }

    /** Tells whether a candidate only picks up noise: a few hits far apart, or many that are no denser than the rest. */
    private boolean isHopeless(Component candidate, boolean settled) {
        return neighbours.count
                        > Math.max(
                                Neighbours.SMALL_EVENT,
                                MOST_HITS_IN_BALL * Math.pow(candidate.size, event.dimension + 1))
                || (settled
                        && candidate.size > LARGE_CANDIDATE
                        && mixture.gain(candidate, mixture.noiseUnder(candidate)) < 0);
    }
}
