package org.gemtrack.monitor;

import java.io.Serializable;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Histogram;
import org.gemtrack.tracking.TrackedEvent;

/** Signs that tracks are not to be trusted, from any finder. The sums are integers, so they add exactly in any order. */
public final class Quality implements Serializable {

    /** χ² is summed in whole steps, so many to a unit. */
    private static final double STEPS = 256;

    /** Fewer degrees of freedom say too little. */
    private static final int FEWEST_DEGREES = 50;

    /** The logarithms of χ² over its median, from a 256th to 256 times that. */
    private final Histogram ratios = new Histogram(-Math.log(256), Math.log(256), 128);

    private long hits, onTracks, tracks, inOneLayer, chi2Steps, ndf;

    void add(TrackedEvent tracked) {
        Hits event = tracked.readout().hits();
        Result result = tracked.result();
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
                ratios.add(Math.log(ratio));
            }
        }
        if (!event.hasLayers() || tracked.clusters().layers() >= 3) {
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

    void add(Quality other) {
        ratios.add(other.ratios);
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
        return ndf < FEWEST_DEGREES ? Double.NaN : Math.exp(ratios.median());
    }
}
