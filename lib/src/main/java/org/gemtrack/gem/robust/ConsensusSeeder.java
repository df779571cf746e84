package org.gemtrack.gem.robust;

import java.util.stream.IntStream;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.shape.Model;
import org.hipparchus.util.CombinatoricsUtils;

/**
 * Seeds a candidate by sample consensus, as RANSAC does but without random numbers: it puts the shape through one hit and
 * each set of a few neighbours, and keeps the trial that most of the others support.
 */
final class ConsensusSeeder {
    /** More reach a track's next hits through denser noise, and cost time in every trial. */
    private static final int NEIGHBOURS = 20;

    /** In a layered detector the nearest hits share a layer, so support has to be sought further off. */
    private static final int LAYERED_NEIGHBOURS = 128;

    /** Shapes that need many hits draw them from fewer neighbours, so as to stay within this many trials. */
    private static final int MOST_TRIALS = 120;

    /** Trials stop once this share of the neighbours agree. More seeks a better seed for longer. */
    private static final double NEARLY_ALL = 0.8;

    /** They also stop at this much support beyond a seed's size. Less settles sooner, more often on noise. */
    private static final double BEYOND_CHANCE = 3.5;

    /** Trials that only pass through their own hits tie, and rounding must not choose between them. */
    private static final double TIE = 1e-6;

    /** Its multiples are spread evenly, however many are taken. */
    private static final double GOLDEN_SECTION = 0.6180339887498949;

    /** Neighbours nearer than this are mostly the hits' own scatter, and show no direction. In resolutions. */
    private static final double BLUR = 10;

    /** Among such dense hits, trials are made with this many from a wider ball. */
    private static final int SPREAD_NEIGHBOURS = 60;

    /** So many hits in a road show whether they crowd at its middle: their χ² is then under this share of flat noise's. */
    private static final double SHOWS_PROFILE = 100, PEAKED = 0.8;

    /** By the neighbours in a trial. */
    private static final int[] REACH =
            IntStream.range(0, NEIGHBOURS).map(ConsensusSeeder::reach).toArray();

    private final Event event;
    private final Neighbours neighbours;
    private final int[] near = new int[LAYERED_NEIGHBOURS];
    private final int[] trial = new int[NEIGHBOURS + 1];
    private final int[] best = new int[NEIGHBOURS + 1];
    private final double wideRadius;
    private boolean dense, wide;
    private int count;
    private double bestSupport;
    private double enough;

    /** Takes the most hits that any shape needs, since a curve must be followed further than a line. */
    ConsensusSeeder(Event event, Neighbours neighbours, int largestSeed) {
        wideRadius = BLUR * Math.pow(Math.max(1, Math.min(3, largestSeed) - 1), 1.5);
        this.event = event;
        this.neighbours = neighbours;
    }

    /** Moves to a seed, whose unclaimed neighbours then serve every shape. */
    void moveTo(int seed, int[] claims, boolean wide) {
        this.wide = wide;
        count = neighbours.nearest(seed, event.layered || wide ? LAYERED_NEIGHBOURS : NEIGHBOURS, claims);
        System.arraycopy(neighbours.found, 0, near, 0, count);
        trial[0] = seed;
        dense = !event.layered
                && count >= NEIGHBOURS
                && neighbours.reach() < (wide ? wideRadius * wideRadius : BLUR * BLUR);
        if (dense) {
            spread(seed, claims);
        } else if (wide) {
            draw(neighbours.found, count, count);
        }
    }

    /** Takes neighbours evenly from a wider ball, in an order that does not follow their places. */
    private void spread(int seed, int[] claims) {
        int[] ball = neighbours.within(seed, wideRadius);
        int free = 0;
        for (int k = 0; k < neighbours.count; k++) {
            ball[free] = ball[k];
            free += claims[ball[k]] == 0 && ball[k] != seed ? 1 : 0;
        }
        draw(ball, free, SPREAD_NEIGHBOURS);
    }

    private void draw(int[] ball, int free, int most) {
        count = Math.min(free, most);
        for (int k = 0; k < count; k++) {
            int chosen = k + (int) ((free - k) * (k * GOLDEN_SECTION % 1));
            near[k] = ball[chosen];
            ball[chosen] = ball[k];
        }
    }

    /** Returns the radius within which other seeds would only repeat this one's trials. */
    double covered() {
        return dense ? wideRadius / 4 : 0;
    }

    /** Gives an empty component the seed and the neighbours that agree with it; false if they are fewer than some. */
    boolean start(Component component, int fewest, int[] claims) {
        component.add(trial[0], 1, 0);
        if (component.filled || component.seedSize > NEIGHBOURS) {
            for (int k = 0; k < Math.min(count, NEIGHBOURS); k++) {
                component.add(near[k], 1, 0);
            }
            return component.size > component.seedSize;
        }
        bestSupport = 0;
        // In a layered shower, chance gives much support.
        enough = Math.min(
                NEARLY_ALL * count, event.layered || dense || wide ? count : component.seedSize + BEYOND_CHANCE);
        choose(component, 1, Math.min(count, REACH[component.seedSize - 1]));
        if (bestSupport == 0 || !component.model.fit(best, event.ones, component.seedSize)) {
            return false;
        }
        double gate = Road.gate(component.model);
        int[] offered = dense ? neighbours.within(trial[0], wideRadius) : near;
        double squares = 0;
        for (int k = 0; k < (dense ? neighbours.count : count); k++) {
            double distance = component.model.distanceSquared(offered[k]);
            if (distance < gate && offered[k] != trial[0] && claims[offered[k]] == 0) {
                component.add(offered[k], 1, 0);
                squares += distance;
            }
        }
        double ifFlat = component.size * gate * component.model.codimension() / (component.model.codimension() + 2);
        return component.size >= fewest && (component.size < SHOWS_PROFILE || squares < PEAKED * ifFlat);
    }

    /** Returns the most neighbours from which so many can be chosen within the cap on trials. */
    private static int reach(int chosen) {
        int reach = chosen;
        while (reach < NEIGHBOURS && CombinatoricsUtils.binomialCoefficient(reach + 1, chosen) <= MOST_TRIALS) {
            reach++;
        }
        return reach;
    }

    /** Fills the rest of the trial with every combination of the first {@code below} neighbours. */
    private void choose(Component component, int filled, int below) {
        if (filled == component.seedSize) {
            score(component.model, filled);
            return;
        }

        for (int k = 0; k < below && bestSupport < enough; k++) {
            trial[filled] = near[k];
            choose(component, filled + 1, k);
        }
    }

    private void score(Model model, int size) {
        if (!model.fit(trial, event.ones, size)) {
            return;
        }
        event.work.add(count);
        double gate = Road.gate(model), support = 0;
        for (int k = 0; k < count; k++) {
            double slack = gate - model.distanceSquared(near[k]);
            // Twice the slack where it is positive, without a branch.
            support += slack + Math.abs(slack);
        }
        support /= 2 * gate;
        if (support > bestSupport + TIE) {
            bestSupport = support;
            System.arraycopy(trial, 0, best, 0, size);
        }
    }
}
