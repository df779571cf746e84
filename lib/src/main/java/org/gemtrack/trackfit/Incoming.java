package org.gemtrack.trackfit;

import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;

/**
 * A track before its first kink, which is what the beam has a say in. Its errors are independent of the track's residuals.
 *
 * @param placeBySlope how the place in each view follows a change in its slope that comes from outside the fit
 */
public record Incoming(TrackState state, Vector2 slopeVariances, Vector2 placeBySlope) {
    public Vector2 slopes() {
        return state.slopes();
    }
}
