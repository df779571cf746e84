package org.gemtrack.gem.robust;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.LayerRules;
import org.gemtrack.gem.Rules;

/**
 * The a-contrario test of Desolneux, Moisan and Morel: how many tracks as good as this one would noise give? That is the
 * number of candidates that could have been tried, times the chance that one has a likelihood ratio this high. By
 * Markov's inequality, that chance is at most the ratio's inverse.
 */
public final class Significance {
    /** In an event of fewer hits, noise cannot be measured, and the rule on the fewest hits must do. */
    public static final int FEWEST_JUDGED = 10;

    /** The logarithm of the margin for what the count leaves out, less Markov's slack. From simulated noise. */
    private static final double MARGIN = -1.5;

    /** More of that slack is left where a track can have only a few sizes. */
    private static final double SLACK_OF_LAYERS = Math.exp(-1.5);

    /** The rounds that fit a track's yield against the noise. One is exact unless the noise is dense. */
    private static final int ROUNDS = 3;

    /** Where a track is this many times denser than the noise, its χ² alone gives the ratio, and errs only low. */
    private static final double CLEAR = 100;

    /** Noise is sparse where a track is this many times denser. */
    private static final double SPARSE = 20;

    private static final double LN_10 = Math.log(10);

    private final Rules rules;
    private final LayerRules layerRules;
    private int layers;
    private final Event event;
    private final Background background;
    private final int[] roles;
    private final double[] closeness;
    private final double logOfShapes, least;

    Significance(Rules rules, Event event, LayerRules layerRules, Neighbours neighbours) {
        this.layerRules = layerRules;
        this.rules = rules;
        this.event = event;
        background = new Background(event, neighbours);
        roles = new int[event.capacity];
        closeness = new double[event.capacity];
        logOfShapes = Math.log(rules.shapes.size());
        least = -Math.log10(rules.falseTracks);
    }

    /** Gives the tracks of another search their significance, and drops none. */
    public static void rate(Rules rules, Event event, LayerRules layers, List<Component> tracks) {
        new Significance(rules, event, layers, new Neighbours(event)).judge(tracks, false);
    }

    /** Gives each of an event's tracks its significance, and drops those that chance explains if that is asked for. */
    void judge(List<Component> tracks, boolean drop) {
        layers = tracks.size() == 1 && tracks.get(0).size == event.size
                ? event.size
                : layerRules.most(event.all, event.size);
        boolean dropping = drop && event.size >= FEWEST_JUDGED;
        do {
            confirm(tracks);
        } while (dropping && dropWeak(tracks));
    }

    private boolean dropWeak(List<Component> tracks) {
        int before = tracks.size();
        for (int t = before - 1; t >= 0; t--) {
            if (!(tracks.get(t).significance >= least)) {
                tracks.remove(t);
            }
        }
        return tracks.size() < before;
    }

    /** Starts with every hit as noise. A track that stands out of it takes its hits away, which may let another. */
    private void confirm(List<Component> tracks) {
        // Most events hold one track and too little else to look at.
        if (tracks.size() == 1 && event.size - tracks.get(0).size < Background.FEWEST_BESIDE) {
            tracks.get(0).significance = of(tracks.get(0), roles, event.size - tracks.get(0).size, 0);
            return;
        }
        Arrays.fill(roles, 0, event.size, Background.PLAIN);
        int pending = 0;
        for (int t = 0; t < tracks.size(); t++) {
            pending += mark(tracks.get(t), Background.PENDING);
        }
        int plain = event.size - pending;
        for (int before = -1; pending > 0 && pending != before; ) {
            before = pending;
            for (int t = 0; t < tracks.size(); t++) {
                Component track = tracks.get(t);
                if (roles[track.hits[0]] == Background.PENDING) {
                    track.significance = of(track, roles, plain, pending - track.size);

                    pending -= track.significance >= least ? mark(track, Background.TAKEN) : 0;
                }
            }
        }
        // The first were judged while the others still counted as noise.
        for (int t = 0; pending == 0 && t < tracks.size() - 1; t++) {
            Component track = tracks.get(t);
            track.significance = Math.max(track.significance, of(track, roles, plain, 0));
        }
    }

    private int mark(Component track, int role) {
        for (int k = 0; k < track.size; k++) {
            roles[track.hits[k]] = role;
        }
        return track.size;
    }

    /** Tells whether a candidate would pass, or is let off, given which hits other components hold. */
    boolean passes(Component candidate, int[] holders, int unheld) {
        layers = Integer.MAX_VALUE;
        return !rules.testsSignificance() || of(candidate, holders, Math.max(0, unheld - candidate.size), 0) > 0;
    }

    /** Returns -log10 of the number of such tracks that noise would give, among so many plain and pending hits. */
    private double of(Component track, int[] roleOf, int plain, int pending) {
        int size = track.size, seeds = track.seedSize;
        background.measure(track, roleOf, plain, pending);
        double unit = 1 / (background.volume * background.density);
        // A shape can be put through any few hits, so those earn nothing.
        double share = Math.max(1, size - seeds) / (double) size;
        boolean clear = size * unit > CLEAR && background.inRoad == 0 && !background.spot.isThere();
        double yield = share * (clear ? size : fitYield(track, unit));
        double logOfRatio = clear
                ? size * Math.log(yield * unit) - track.chi2() / 2 - yield
                : logOfRatio(yield, size + background.inRoad);
        double candidates = 1, hits = size + background.others;
        for (int k = 0; k < seeds; k++) {
            candidates *= (hits - k) / (k + 1) * (1 + yield * unit);
        }
        // Few of the sets that noise offers have each hit in another layer. That helps only where noise is sparse.
        if (rules.oneHitPerLayer && !track.filled && yield * unit > SPARSE) {
            candidates *= SLACK_OF_LAYERS;
            double perLayer = 1.0 / layers;
            for (int k = 1; k < size; k++) {
                candidates *= 1 - k * perLayer;
            }
        }
        double refits = track.model.parameters() / 2.0 * Math.log((double) size / seeds);
        return (logOfRatio - Math.log(candidates) - refits - logOfShapes - MARGIN) / LN_10;
    }

    /** Returns the hits of the track's road that are expected to be its own. */
    private double fitYield(Component track, double unit) {
        int count = track.size + background.inRoad;
        for (int k = 0; k < count; k++) {
            int hit = k < track.size ? track.hits[k] : background.road[k - track.size];
            closeness[k] = unit * Tabulated.gaussian(track.model.distanceSquared(hit)) / (1 + background.spot.at(hit));
        }
        double yield = track.size;
        for (int round = 0; round < ROUNDS; round++) {
            double sum = 0;
            for (int k = 0; k < count; k++) {
                sum += yield * closeness[k] / (1 + yield * closeness[k]);
            }
            yield = sum;
        }
        return yield;
    }

    private double logOfRatio(double yield, int count) {
        double sum = -yield, product = 1;
        for (int k = 0; k < count; k++) {
            product *= 1 + yield * closeness[k];
            if (product > RobustMixture.LARGEST_PRODUCT) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return sum + Math.log(product);
    }
}
