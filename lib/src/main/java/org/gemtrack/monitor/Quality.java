package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;

/** Signs that tracks are not to be trusted, from any finder. The sums are integers, so they add exactly in any order. */
public final class Quality implements Serializable {
    private static final long serialVersionUID = 1;

    /** χ² is summed in whole steps, so many to a unit. */
    private static final double STEPS = 256;

    /** Ratios of χ² to its median are counted in bins of this many to a factor of two, from 2⁻⁸ to 2⁸. */
    private static final int PER_OCTAVE = 8, BINS = 16 * PER_OCTAVE;

    /** Fewer degrees of freedom say too little. */
    private static final int FEWEST_DEGREES = 50;

    private final long[] ratios = new long[BINS];
    private long hits, onTracks, tracks, inOneLayer, chi2Steps, ndf;

    public void add(Hits event, Result result) {
        int held = 0;
        for (Track track : result.tracks()) {
            held += track.size();
            tracks++;
            inOneLayer += event.hasLayers() && isInOneLayer(event, track) ? 1 : 0;
            if (track.ndf() > 0) {
                chi2Steps += (long) (track.chi2() * STEPS);
                ndf += track.ndf();
                // Wilson and Hilferty's median.
                double root = 1 - 2.0 / (9 * track.ndf()), ratio = track.chi2() / (track.ndf() * root * root * root);
                ratios[
                        (int) Math.max(
                                0, Math.min(BINS - 1, BINS / 2.0 + PER_OCTAVE * Math.log(ratio) / Math.log(2)))]++;
            }
        }
        if (!event.hasLayers() || lightsThreeLayers(event)) {
            hits += held + result.noise();
            onTracks += held;
        }
    }

    private static boolean isInOneLayer(Hits event, Track track) {
        for (int k = track.size() - 1; k > 0; k--) {
            if (event.layer(track.hit(k)) != event.layer(track.hit(0))) {
                return false;
            }
        }
        return true;
    }

    private static boolean lightsThreeLayers(Hits event) {
        int lit = 0, first = 0, second = 0;
        for (int hit = 0; hit < event.size() && lit < 3; hit++) {
            int layer = event.layer(hit);
            if ((lit < 1 || layer != first) && (lit < 2 || layer != second) && event.isFinite(hit)) {
                second = first;
                first = layer;
                lit++;
            }
        }
        return lit == 3;
    }

    public void add(Quality other) {
        Arrays.setAll(ratios, bin -> ratios[bin] + other.ratios[bin]);
        hits += other.hits;
        onTracks += other.onTracks;
        tracks += other.tracks;
        inOneLayer += other.inOneLayer;
        chi2Steps += other.chi2Steps;
        ndf += other.ndf;
    }

    /** Returns the share of hits that are on tracks. Events that light fewer than three layers do not count. */
    public double hitsOnTracks() {
        return (double) onTracks / hits;
    }

    /** Returns the share of tracks that have all their hits in one layer. */
    public double tracksInOneLayer() {
        return (double) inOneLayer / tracks;
    }

    /** Returns χ²/ndf of all tracks together; NaN if they are too few. */
    public double meanChi2() {
        return ndf < FEWEST_DEGREES ? Double.NaN : chi2Steps / STEPS / ndf;
    }

    /** Returns χ²/ndf as the median track shows it, which slow particles do not move; NaN if tracks are too few. */
    public double typicalChi2() {
        long rest = Arrays.stream(ratios).sum() / 2;
        for (int bin = 0; bin < BINS && ndf >= FEWEST_DEGREES; bin++) {
            rest -= ratios[bin];
            if (rest < 0) {
                return Math.pow(2, (bin + 0.5 - BINS / 2.0) / PER_OCTAVE);
            }
        }
        return Double.NaN;
    }
}
