package org.gemtrack.gem.robust;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Gem;
import org.gemtrack.gem.Rules;

/**
 * Tracks of known width and finite extent over uniform noise, as a Poisson process. Each component holds only the hits
 * in its road, so a round of GEM costs the same per hit in an event of any size.
 */
final class RobustMixture implements Gem.Mixture {

    /**
     * The weight of other tracks' density in the background that a track's ends are judged against. Tuned: low enough that
     * two can overlap, as near a vertex.
     */
    static final double SHARING = 0.25;

    /** The gain in log-likelihood for each track that ends GEM: a tenth of what a shift by one error costs. */
    private static final double TOLERANCE = 0.05;

    /** The share of a track's hits to count as noise. The exact one runs from 1/e without noise to 1/2 in much. */
    static final double OWN_NOISE_SHARE = 0.4;

    /** A product of ratios is turned into a logarithm here, well before it can overflow. */
    static final double LARGEST_PRODUCT = 1e100;

    /** The share of the hits that are taken for noise before any is known to be, to estimate its volume. */
    private static final double LEAST_NOISE_SHARE = 0.1;

    /** Every component that has been live. */
    final List<Component> components = new ArrayList<>();

    /** The density of all live components, at each hit. */
    final double[] density;

    /** How many live components hold each hit. */
    final int[] holders;

    /** How many of those are not filled. A hit with none is free to start a track. */
    final int[] claims;

    /** For each hit, a live component that holds it, or null. */
    final Component[] holder;

    int live;
    int unheld;
    int unclaimed;

    private final Rules rules;
    private final Event event;
    private final Road road;
    private double volume;

    /** The hits that are expected to be noise. Dense noise lies inside roads too. */
    private double unexplained;

    private double logLikelihood;

    RobustMixture(Rules rules, Event event, Road road) {
        this.rules = rules;
        this.event = event;
        this.road = road;
        density = new double[event.capacity];
        holders = new int[event.capacity];
        claims = new int[event.capacity];
        holder = new Component[event.capacity];
    }

    /** Starts an event, with every hit as noise. A cloud differs from noise only by thinning out within the hits' box. */
    void clear(boolean withClouds) {
        components.clear();
        Arrays.fill(density, 0, event.size, 0);
        Arrays.fill(holders, 0, event.size, 0);
        Arrays.fill(claims, 0, event.size, 0);
        Arrays.fill(holder, 0, event.size, null);
        live = 0;
        unheld = event.size;
        unexplained = event.size;
        unclaimed = event.size;
        volume = Math.max(event.noiseVolume(LEAST_NOISE_SHARE * event.size), withClouds ? event.box() : 0);
    }

    void insert(Component component) {
        component.live = true;
        live++;
        component.explained = component.totalWeight();
        unexplained -= component.explained;
        for (int k = 0; k < component.size; k++) {
            int hit = component.hits[k];
            density[hit] += component.densities[k];
            unheld -= holders[hit]++ == 0 ? 1 : 0;
            unclaimed -= !component.filled && claims[hit]++ == 0 ? 1 : 0;
            if (holder[hit] == null) {
                holder[hit] = component;
            }
        }
    }

    void remove(Component component) {
        component.live = false;
        live--;
        unexplained += component.explained;
        for (int k = 0; k < component.size; k++) {
            int hit = component.hits[k];
            density[hit] = --holders[hit] == 0 ? 0 : Math.max(0, density[hit] - component.densities[k]);
            unheld += holders[hit] == 0 ? 1 : 0;
            unclaimed += !component.filled && --claims[hit] == 0 ? 1 : 0;
            if (holder[hit] == component) {
                holder[hit] = null;
            }
        }
    }

    private double noiseHits() {
        return Math.max(unheld, unexplained);
    }

    /** Returns the density of noise. */
    double noise() {
        return (noiseHits() + 1) / volume;
    }

    /**
     * Returns the density of noise against which to judge a live component. Without it, its hits would be noise too, and
     * this level between the two gives nearly the exact likelihood ratio.
     */
    double noiseUnder(Component component) {
        return (noiseHits() + OWN_NOISE_SHARE * component.size) / volume;
    }

    /** Returns what a component adds to the log-likelihood of the other live ones, less its penalty. */
    double gain(Component component, double noise) {
        double sum = -component.yield, ratio = 1;
        for (int k = 0; k < component.size; k++) {
            double own = component.densities[k];
            double others = Math.max(0, density[component.hits[k]] - (component.live ? own : 0));
            // One logarithm serves many hits.
            ratio *= 1 + own / (others + noise);
            if (ratio > LARGEST_PRODUCT) {
                sum += Math.log(ratio);
                ratio = 1;
            }
        }
        return sum + Math.log(ratio) - component.penalty(volume) - rules.penalty;
    }

    /** Runs GEM over the live components; false if it did not converge. */
    boolean refine() {
        logLikelihood = logLikelihood();
        return Gem.converge(this, rules.maxIterations);
    }

    @Override
    public void regress() {
        for (int c = 0; c < components.size(); c++) {
            Component component = components.get(c);
            if (component.live && !component.fit()) {
                remove(component);
            }
        }
    }

    @Override
    public void maximise() {
        for (int c = 0; c < components.size(); c++) {
            Component component = components.get(c);
            component.yield = component.totalWeight();
        }
    }

    @Override
    public void expect() {
        double noise = noise();
        for (int c = 0; c < components.size(); c++) {
            Component component = components.get(c);
            if (component.live) {
                remove(component);
                road.gather(component, density, noise, SHARING, 1, false);
                insert(component);
            }
        }
    }

    /** A hit that enters or leaves a road can lower the likelihood a little, and that ends the loop too. */
    @Override
    public boolean isStable() {
        double before = logLikelihood;
        logLikelihood = logLikelihood();
        return logLikelihood < before + TOLERANCE * live || live == 0 || event.work.isSpent();
    }

    double logLikelihood() {
        double noise = noise(), sum = event.size * Math.log(noise) - noiseHits(), ratio = 1;
        for (int hit = 0; hit < event.size; hit++) {
            ratio *= 1 + density[hit] / noise;
            if (ratio > LARGEST_PRODUCT) {
                sum += Math.log(ratio);
                ratio = 1;
            }
        }
        for (int c = 0; c < components.size(); c++) {
            sum -= components.get(c).live ? components.get(c).yield : 0;
        }
        return sum + Math.log(ratio);
    }
}
