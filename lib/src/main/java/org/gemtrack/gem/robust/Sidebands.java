package org.gemtrack.gem.robust;

import java.util.Arrays;
import org.gemtrack.gem.Component;
import org.gemtrack.gem.Event;
import org.gemtrack.stats.Chance;

/**
 * The sideband method: the hits just outside a track's road are noise, and show the density of the noise inside it. The
 * size of a dense patch is not known, so bands of many widths are tried. Each starts at the edge of the road.
 */
final class Sidebands {
    /** A Poisson count below this has an error of over half its value, and gives no useful density. */
    static final int FEWEST_HITS = 4;

    /** Each band doubles the squared outer radius. The last ends at 256 road radii, or about 1,000 resolutions. */
    private static final int BANDS = 16;

    /** A band counts only if it exceeds the event's mean by two standard deviations, which is this log-likelihood ratio. */
    private static final double LEAST_LOG_RATIO = 2;

    /**
     * In layers, a track's own clusters and cross-talk lie within this many resolutions, or about four pads, so a narrower
     * band would overstate the noise. Tuned: {@code BackgroundTest} fails at half or twice this.
     */
    private static final double CROSS_TALK_RADIUS = 15;

    /** Cross-talk adds under one hit on each side of a track's hit. More are noise, however close. */
    private static final int CROSS_TALK_PER_HIT = 2;

    private final Event event;

    /** The hits that each band adds to the last. */
    private final int[] free = new int[BANDS], onCandidates = new int[BANDS];

    Sidebands(Event event) {
        this.event = event;
    }

    void clear() {
        Arrays.fill(free, 0);
        Arrays.fill(onCandidates, 0);
    }

    /** Counts a hit outside the road, given its squared distance over that of the road's edge. */
    void add(double squaredRoadRadii, boolean isFree) {
        int band = Math.getExponent(squaredRoadRadii);
        if (band < BANDS) {
            (isFree ? free : onCandidates)[band]++;
        }
    }

    /**
     * Returns the density in the densest band, or the event's mean if none is significantly denser. Bands are ranked by
     * their density less its Poisson error, or a fluctuation in a narrow one would usually win.
     */
    double density(Component track, double trackVolume, double meanDensity) {
        int codimension = track.model.codimension(), freeHits = 0, candidateHits = 0;
        double gate = Road.gate(track.model), growth = Math.pow(2, codimension / 2.0);
        double roadVolume = trackVolume * Math.exp(Chance.logBall(gate, codimension)), outerVolume = roadVolume;
        double density = meanDensity, bestLowerLimit = meanDensity;
        for (int band = 0; band < BANDS; band++) {
            freeHits += free[band];
            candidateHits += onCandidates[band];
            outerVolume *= growth;
            int count = Background.countAsNoise(freeHits, candidateHits);
            double volume = outerVolume - roadVolume, lowerLimit = (count - Math.sqrt(count)) / volume;
            if (count >= FEWEST_HITS
                    && lowerLimit > bestLowerLimit
                    && !mayBeCrossTalk(track, count, gate * (2 << band))
                    && poissonLogRatio(count, meanDensity * volume) > LEAST_LOG_RATIO) {
                bestLowerLimit = lowerLimit;
                density = count / volume;
            }
        }
        return density;
    }

    private boolean mayBeCrossTalk(Component track, int count, double squaredRadius) {
        return event.layered
                && count < Math.min(CROSS_TALK_PER_HIT * track.size, Event.MOST_CROSS_TALK)
                && squaredRadius < CROSS_TALK_RADIUS * CROSS_TALK_RADIUS;
    }

    /** Returns the log-likelihood of a count at its own mean, less that at the mean that was expected. */
    private static double poissonLogRatio(int count, double expected) {
        return count * Math.log(count / expected) - (count - expected);
    }
}
