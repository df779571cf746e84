package org.gemtrack.finding;

import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.KalmanGain;
import org.jspecify.annotations.Nullable;

/**
 * The first stops of a track, and whether it has a cluster at each. That decides its errors, so the tracks of a narrow beam
 * share their patterns, and most steps of a search need no matrix at all. For one thread.
 */
final class HitPattern {
    /** Patterns with more holes are too many to be kept. */
    private static final int MOST_HOLES_KEPT = 2;

    /** The next stop, and the number of measurements before it. */
    final int stop, measurements;

    /** The track along which the errors are worked out for all; null if each track has its own. */
    final @Nullable TrackState shared;

    private final KalmanGain before;
    private final boolean measured;
    private final int holes;
    private @Nullable KalmanGain gain;
    private @Nullable HitPattern withCluster, without;

    HitPattern(KalmanGain prior, @Nullable TrackState shared) {
        this(0, 0, 0, prior, false, shared);
    }

    private HitPattern(
            int stop, int measurements, int holes, KalmanGain before, boolean measured, @Nullable TrackState shared) {
        this.stop = stop;
        this.measurements = measurements;
        this.holes = holes;
        this.before = before;
        this.measured = measured;
        this.shared = shared;
    }

    /** Returns the gain at the next stop, if it is shared and was worked out before. */
    @Nullable
    KalmanGain knownGain() {
        return gain;
    }

    KalmanGain gain(Intersection at, double scattering, Vector2 weights) {
        var next = new KalmanGain(before, measured, at, measurements > 0 ? scattering : 0, weights);
        gain = shared == null ? null : next;
        return next;
    }

    /** Returns the pattern behind the next stop, given the gain there and the number of its measurements, which may be none. */
    HitPattern then(KalmanGain there, int more) {
        HitPattern next = more > 0 ? withCluster : without;
        if (next == null) {
            next = new HitPattern(stop + 1, measurements + more, more > 0 ? holes : holes + 1, there, more > 0, shared);
            if (shared != null && more > 0) {
                withCluster = next;
            } else if (shared != null && holes < MOST_HOLES_KEPT) {
                without = next;
            }
        }
        return next;
    }
}
