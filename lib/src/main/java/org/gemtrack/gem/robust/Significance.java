package org.gemtrack.gem.robust;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.Rules;
import org.gemtrack.stats.Chance;

/**
 * Rates an event's tracks by the test of {@link Chance}, and drops those that noise explains. This class supplies the
 * test's two inputs: a track's extended likelihood ratio over its {@link Background}, and the candidates that noise offers.
 */
public final class Significance {
    /** Where a track can have only a few sizes, Markov's inequality overstates the chance further. Tuned on noise in layers. */
    private static final double SLACK_OF_LAYERS = Math.exp(-1.5);

    /** The rounds that fit a track's yield against the noise. One is exact unless the noise is dense. */
    private static final int ROUNDS = 3;

    /** Where a track is this many times denser than the noise, its χ² alone gives the ratio, and errs only low. */
    private static final double NEGLIGIBLE_NOISE = 100;

    /** Noise is sparse where a track is this many times denser. Tuned on noise in layers. */
    private static final double SPARSE = 20;

    private final Rules rules;
    private final Event event;
    private final Background background;
    private final int[] states;
    private final double[] densityRatios;

    /** The significance that a track needs. */
    private final double least;

    /** The layers in which a track can have a hit. */
    private int layers;

    Significance(Rules rules, Event event, Neighbours neighbours) {
        this.rules = rules;
        this.event = event;
        background = new Background(event, neighbours);
        states = new int[event.capacity];
        densityRatios = new double[event.capacity];
        least = -Math.log10(rules.falseTracks);
    }

    /** Gives the tracks of another search their significance, and drops none. */
    public static void rate(Rules rules, Event event, List<Component> tracks) {
        new Significance(rules, event, new Neighbours(event)).test(tracks, false);
    }

    /** Gives each of an event's tracks its significance, and drops those that chance explains if that is asked for. */
    void test(List<Component> tracks, boolean drop) {
        layers = tracks.size() == 1 && tracks.get(0).size == event.size
                ? event.size
                : event.layers.most(event.all, event.size);
        boolean dropping = drop && event.size >= Chance.FEWEST_JUDGED;
        do {
            confirm(tracks);
        } while (dropping && tracks.removeIf(track -> !(track.significance >= least)));
    }

    /** Starts with every hit as noise. A track that stands out of it takes its hits away, which may let another. */
    private void confirm(List<Component> tracks) {
        // Most events hold one track and too little else to look at.
        if (tracks.size() == 1 && event.size - tracks.get(0).size < Sidebands.FEWEST_HITS) {
            tracks.get(0).significance = of(tracks.get(0), states, event.size - tracks.get(0).size, 0);
            return;
        }
        Arrays.fill(states, 0, event.size, Background.FREE);
        int onCandidates = 0;
        for (int t = 0; t < tracks.size(); t++) {
            onCandidates += mark(tracks.get(t), Background.ON_CANDIDATE);
        }
        int free = event.size - onCandidates;
        for (int before = -1; onCandidates > 0 && onCandidates != before; ) {
            before = onCandidates;
            for (int t = 0; t < tracks.size(); t++) {
                Component track = tracks.get(t);
                if (states[track.hits[0]] == Background.ON_CANDIDATE) {
                    track.significance = of(track, states, free, onCandidates - track.size);
                    onCandidates -= track.significance >= least ? mark(track, Background.ON_TRACK) : 0;
                }
            }
        }
        // The first were tested while the others still counted as noise.
        for (int t = 0; onCandidates == 0 && t < tracks.size() - 1; t++) {
            Component track = tracks.get(t);
            track.significance = Math.max(track.significance, of(track, states, free, 0));
        }
    }

    private int mark(Component track, int state) {
        for (int k = 0; k < track.size; k++) {
            states[track.hits[k]] = state;
        }
        return track.size;
    }

    /** Tells whether noise would give under one such candidate, or is not asked. Hits that a mixture holds are no noise. */
    boolean passes(Component candidate, RobustMixture mixture) {
        layers = Integer.MAX_VALUE;
        return !rules.testsSignificance()
                || of(candidate, mixture.holders, Math.max(0, mixture.unheld - candidate.size), 0) > 0;
    }

    /** Returns -log10 of the number of such tracks that noise would give, among so many free hits and hits of other candidates. */
    private double of(Component track, int[] stateOf, int free, int onCandidates) {
        int size = track.size, seeds = track.seedSize;
        background.estimate(track, stateOf, free, onCandidates);
        // The density of one hit at the track's centre, over that of the noise.
        double contrast = 1 / (background.trackVolume * background.density);
        // A shape can be put through any few hits, so those earn nothing.
        double share = Math.max(1, size - seeds) / (double) size;
        boolean byChi2 =
                size * contrast > NEGLIGIBLE_NOISE && background.freeInRoadCount == 0 && !background.spot.isPresent();
        double yield = share * (byChi2 ? size : fitYield(track, contrast));
        double logOfRatio = byChi2
                ? size * Math.log(yield * contrast) - track.chi2() / 2 - yield
                : logOfRatio(yield, size + background.freeInRoadCount);
        // Each set of seed hits is a candidate. The ratio includes what those hits gain, which is taken back here.
        double candidates = 1, hits = size + background.noiseHits;
        for (int k = 0; k < seeds; k++) {
            candidates *= (hits - k) / (k + 1) * (1 + yield * contrast);
        }
        // Few of the sets that noise offers have each hit in another layer. That helps only where noise is sparse.
        if (rules.oneHitPerLayer && !track.filled && yield * contrast > SPARSE) {
            candidates *= SLACK_OF_LAYERS;
            double perLayer = 1.0 / layers;
            for (int k = 1; k < size; k++) {
                candidates *= 1 - k * perLayer;
            }
        }
        // The Occam factor of fitting the shape to all of its hits, and not only to its seed.
        double refits = track.model.parameters() / 2.0 * Math.log((double) size / seeds);
        // The ratio of a track among noise is not that of its χ² alone, so the slack is taken at the mean χ².
        int ndf = Math.max(1, track.ndf());
        return Chance.significance(logOfRatio - refits + Chance.slack(ndf, ndf), candidates * rules.shapes.size());
    }

    /** Returns the hits of the track's road that are expected to be its own. */
    private double fitYield(Component track, double contrast) {
        int count = track.size + background.freeInRoadCount;
        for (int k = 0; k < count; k++) {
            int hit = k < track.size ? track.hits[k] : background.freeInRoad[k - track.size];
            densityRatios[k] =
                    contrast * Tabulated.gaussian(track.model.distanceSquared(hit)) / (1 + background.spot.at(hit));
        }
        double yield = track.size;
        for (int round = 0; round < ROUNDS; round++) {
            double sum = 0;
            for (int k = 0; k < count; k++) {
                sum += yield * densityRatios[k] / (1 + yield * densityRatios[k]);
            }
            yield = sum;
        }
        return yield;
    }

    private double logOfRatio(double yield, int count) {
        double sum = -yield, product = 1;
        for (int k = 0; k < count; k++) {
            product *= 1 + yield * densityRatios[k];
            if (product > RobustMixture.LARGEST_PRODUCT) {
                sum += Math.log(product);
                product = 1;
            }
        }
        return sum + Math.log(product);
    }
}
