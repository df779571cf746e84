package org.gemtrack.gem.robust;

import java.util.Arrays;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.gem.TrackLength;
import org.gemtrack.shape.Curve;

/**
 * Asks whether a track is only a cut through a round spot of noise. Such a track takes the spot's densest part for
 * itself, and leaves too little beside it to show the spot. So a Gaussian is fitted to its hits and their neighbours,
 * and is believed if it explains them about as well.
 */
final class Spot {
    /** In resolutions. If the middle half of a track is longer, a spot that held it would show in the bands beside it. */
    private static final double WIDEST_CORE = 40;

    /** The middle half of a Gaussian is so many of its widths long. */
    private static final double CORE_PER_WIDTH = 1.35;

    /** The rounds of the fit. More would follow the spot a little further from the track's middle. */
    private static final int ROUNDS = 5;

    /** The log-likelihood that each hit gains because the search chose it. More would lose tracks under 15 resolutions long. */
    private static final double FLATTERY = 0.3;

    /** A lone track gains that for only so many. Strips side by side gain it for all, as each has the hits nearest to it. */
    private static final double FLATTERED = 15;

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

    /** The spot's density at its centre, over the usual one. Zero if there is none. */
    private double peak;

    Spot(Event event) {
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
                || event.size < Significance.FEWEST_JUDGED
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

    /** Takes each hit's role, and the usual density of noise. */
    void fit(Component track, int[] roles, double usual) {
        setPeak(usual);
        for (int round = 0; round < ROUNDS && yield > 1; round++) {
            improve();
            setPeak(usual);
        }
        double asSpot = -yield, pending = 0;
        for (int k = 0; k < count; k++) {
            double density = at(hits[k]), weight = k < track.size ? 0 : density / (1 + density);
            asSpot += Tabulated.log(1 + density);
            pending += roles[hits[k]] == Background.PENDING ? weight : 0;
        }
        // The pending hits in the spot have tracks of their own, which explain them about as well.
        double explained = track.size + pending;
        double flattery = FLATTERY * Math.min(explained, FLATTERED + 2 * pending);
        peak = asSpot > explained * asTrack(track, usual) / track.size - flattery ? peak : 0;
    }

    private void setPeak(double usual) {
        peak = yield / (usual * Math.pow(2 * Math.PI * variance, centre.length / 2.0));
    }

    private void improve() {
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
    private double asTrack(Component track, double usual) {
        int inside = 0;
        for (int k = 0; k < track.size; k++) {
            hits[inside] = track.hits[k];
            inside += at(track.hits[k]) > 1 ? 1 : 0;
        }
        var curve = (Curve) track.model;
        return Math.max(asTrack(curve, track.hits, track.size, usual), asTrack(curve, hits, inside, usual));
    }

    private static double asTrack(Curve curve, int[] hits, int size, double usual) {
        double sum = -size, unit = size / (curve.volume() * TrackLength.of(curve, hits, size) * usual);
        for (int k = 0; k < size; k++) {
            sum += Tabulated.log(1 + unit * Tabulated.gaussian(curve.distanceSquared(hits[k])));
        }
        return sum;
    }

    boolean isThere() {
        return peak > 0;
    }

    /** Returns its density at a hit, over the usual one. */
    double at(int hit) {
        double distance = peak > 0 ? event.distanceSquared(hit, centre) / variance : REACH;
        return distance < REACH ? peak * Tabulated.gaussian(distance) : 0;
    }
}
