package org.gemtrack.gem.robust;

import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.shape.Model;

/** Starts a candidate at a hit: tries the shape through that hit and a few neighbours, and keeps the best supported. */
final class Seeder {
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

    private final Event event;
    private final Neighbours neighbours;
    private final int[] near = new int[LAYERED_NEIGHBOURS];
    private final int[] trial = new int[NEIGHBOURS + 1];
    private final int[] best = new int[NEIGHBOURS + 1];
    private int count;
    private double bestSupport;
    private double enough;

    Seeder(Event event, Neighbours neighbours) {
        this.event = event;
        this.neighbours = neighbours;
    }

    /** Moves to a seed, whose unclaimed neighbours then serve every shape. */
    void moveTo(int seed, int[] claims) {
        count = neighbours.nearest(seed, event.layered ? LAYERED_NEIGHBOURS : NEIGHBOURS, claims);
        System.arraycopy(neighbours.found, 0, near, 0, count);
        trial[0] = seed;
    }

    /** Gives an empty component the seed and the neighbours that agree with it; false if too few do. */
    boolean start(Component component, int minHits) {
        component.add(trial[0], 1, 0);
        if (component.filled || component.seedSize > NEIGHBOURS) {
            for (int k = 0; k < Math.min(count, NEIGHBOURS); k++) {
                component.add(near[k], 1, 0);
            }
            return component.size > component.seedSize;
        }
        bestSupport = 0;
        // In a layered shower, chance gives much support.
        enough = Math.min(NEARLY_ALL * count, event.layered ? count : component.seedSize + BEYOND_CHANCE);
        choose(component, 1, Math.min(count, reach(component.seedSize - 1)));
        if (bestSupport == 0 || !component.model.fit(best, event.ones, component.seedSize)) {
            return false;
        }
        double gate = Road.gate(component.model);
        for (int k = 0; k < count; k++) {
            if (component.model.distanceSquared(near[k]) < gate) {
                component.add(near[k], 1, 0);
            }
        }
        return component.size >= Math.min(minHits, component.seedSize + 1);
    }

    /** Returns the most neighbours from which so many can be chosen within the cap on trials. */
    private static int reach(int chosen) {
        int reach = chosen;
        for (double ways = chosen + 1; ways <= MOST_TRIALS && reach < NEIGHBOURS; reach++) {
            ways = ways * (reach + 2) / (reach + 2 - chosen);
        }
        return reach;
    }

    /** Fills the rest of the trial with every combination of the first {@code below} neighbours. */
    private void choose(Component component, int filled, int below) {
        if (filled == component.seedSize) {
            judge(component.model, filled);
            return;
        }

        for (int k = 0; k < below && bestSupport < enough; k++) {
            trial[filled] = near[k];
            choose(component, filled + 1, k);
        }
    }

    private void judge(Model model, int size) {
        if (!model.fit(trial, event.ones, size)) {
            return;
        }
        double gate = Road.gate(model), support = 0;
        for (int k = 0; k < count; k++) {
            double slack = gate - model.distanceSquared(near[k]);
            support += slack + Math.abs(slack);
        }
        support /= 2 * gate;
        if (support > bestSupport + TIE) {
            bestSupport = support;
            System.arraycopy(trial, 0, best, 0, size);
        }
    }
}
