package org.gemtrack.gem.robust;

import java.util.Arrays;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;
import org.gemtrack.stats.Chance;

/**
 * A round Gaussian spot of noise under a short track. A false track through such a spot takes its densest part, and
 * leaves too little in the sidebands to show it. So a spot is fitted by expectation-maximisation to the track's hits and
 * their neighbours, and joins the background if its likelihood is about as high as the track's.
 */
final class NoiseSpot {
    /** In resolutions. If the middle half of a track is longer, a spot that held it would show in the sidebands. */
    private static final double WIDEST_CORE = 40;

    /** The middle half of a Gaussian is so many of its widths long. */
    private static final double CORE_PER_WIDTH = 1.35;

    /** The rounds of the fit. More would follow the spot a little further from the track's middle. */
    private static final int ROUNDS = 5;

    /** The log-likelihood that each hit gains only because the search chose it. Tuned: more loses tracks under 15 resolutions long. */
    private static final double SELECTION_BIAS = 0.3;

    /** A lone track has that bias for only so many hits. Candidates side by side have it for all, as each took its nearest. Tuned. */
    private static final double BIASED_HITS = 15;

    /** Fewer hits cannot show that they clump. */
    private static final int FEWEST = 5;

    /** The squared distance, in widths, beyond which the spot is taken as zero. */
    private static final double REACH = 25;

    private final Event event;
    private final double[] centre, sum;

    /** The track's hits, and then its neighbours. */
    private final int[] hits;

    private int count;
    private double yield, variance;

    /** The spot's density at its centre, over the event's mean. Zero if there is none. */
    private double peak;

    NoiseSpot(Event event) {
        this.event = event;
        centre = new double[event.dimension];
        sum = new double[event.dimension];
        hits = new int[event.capacity];
    }

    /** Starts on a track whose hits are in order along it, and tells whether it is compact enough to be a spot. */
    boolean start(Component track) {
        peak = 0;
        // In layers, a clump is as likely to be the track's own cluster.
        if (event.layered
                || event.size < Chance.FEWEST_JUDGED
                || track.size < FEWEST
                || !(track.model instanceof Curve)) {
            return false;
        }
        event.copy(track.hits[track.size / 4], centre);
        double core = event.distanceSquared(track.hits[track.size - 1 - track.size / 4], centre);
        if (!(core < WIDEST_CORE * WIDEST_CORE)) {
            return false;
        }
        variance = Math.max(1, core / (CORE_PER_WIDTH * CORE_PER_WIDTH));
        event.copy(track.hits[track.size / 2], centre);
        yield = count = track.size;
        System.arraycopy(track.hits, 0, hits, 0, count);
        return true;
    }

    void addNeighbour(int hit) {
        hits[count++] = hit;
    }

    /** Takes each hit's state, and the event's mean density of noise. */
    void fit(Component track, int[] states, double meanDensity) {
        setPeak(meanDensity);
        for (int round = 0; round < ROUNDS && yield > 1; round++) {
            iterate();
            setPeak(meanDensity);
        }
        double asSpot = -yield, onCandidates = 0;
        for (int k = 0; k < count; k++) {
            double density = at(hits[k]), weight = k < track.size ? 0 : density / (1 + density);
            asSpot += Tabulated.log(1 + density);
            onCandidates += states[hits[k]] == Background.ON_CANDIDATE ? weight : 0;
        }
        // The other candidates in the spot explain their hits about as well as this track does its own.
        double explained = track.size + onCandidates;
        double bias = SELECTION_BIAS * Math.min(explained, BIASED_HITS + 2 * onCandidates);
        peak = asSpot > explained * asTrack(track, meanDensity) / track.size - bias ? peak : 0;
    }

    private void setPeak(double meanDensity) {
        peak = yield / (meanDensity * Math.pow(2 * Math.PI * variance, centre.length / 2.0));
    }

    private void iterate() {
        Arrays.fill(sum, 0);
        double squares = 0;
        yield = 0;
        for (int k = 0; k < count; k++) {
            double density = at(hits[k]), weight = density / (1 + density);
            yield += weight;
            for (int a = 0; a < centre.length; a++) {
                double offset = event.axes[a][hits[k]] - centre[a];
                sum[a] += weight * offset;
                squares += weight * offset * offset;
            }
        }
        for (int a = 0; a < centre.length; a++) {
            centre[a] += sum[a] / yield;
            squares -= sum[a] * sum[a] / yield;
        }
        variance = Math.max(1, squares / (yield * centre.length));
    }

    /** Returns the track's log-likelihood ratio to noise. Far hits may thin a short one, so it is tried without them too. */
    private double asTrack(Component track, double meanDensity) {
        int inside = 0;
        for (int k = 0; k < track.size; k++) {
            hits[inside] = track.hits[k];
            inside += at(track.hits[k]) > 1 ? 1 : 0;
        }
        var curve = (Curve) track.model;
        return Math.max(asTrack(curve, track.hits, track.size, meanDensity), asTrack(curve, hits, inside, meanDensity));
    }

    private static double asTrack(Curve curve, int[] hits, int size, double meanDensity) {
        double sum = -size, unit = size / (curve.volume() * TrackLength.of(curve, hits, size) * meanDensity);
        for (int k = 0; k < size; k++) {
            sum += Tabulated.log(1 + unit * Tabulated.gaussian(curve.distanceSquared(hits[k])));
        }
        return sum;
    }

    boolean isPresent() {
        return peak > 0;
    }

    /** Returns its density at a hit, over the event's mean. */
    double at(int hit) {
        double distance = peak > 0 ? event.distanceSquared(hit, centre) / variance : REACH;
        return distance < REACH ? peak * Tabulated.gaussian(distance) : 0;
    }
}
