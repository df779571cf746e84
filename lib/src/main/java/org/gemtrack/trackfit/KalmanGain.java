package org.gemtrack.trackfit;

import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * The errors of a track that is being followed, as it meets a surface, and how a usual cluster there moves its state. They
 * depend on its direction and on which sensors it has clusters in, but not on where those are. Immutable.
 */
public final class KalmanGain {
    /** The covariance of the place on the surface. */
    public final double xx, xy, yy;

    /** The logarithm of the factor by which that widens a usual cluster's residual. */
    public final double logWidening;

    /** What a residual along x adds to the state, and likewise along y. */
    public final TrackState byX = new TrackState(), byY = new TrackState();

    /** The state's covariance behind the surface, if it has no cluster there. */
    private final StateMatrix covariance = new StateMatrix();

    /** A cluster takes these two directions out of that, with these weights. */
    private final TrackState first = new TrackState(), second = new TrackState();

    private final double firstWeight, secondWeight;

    /** Returns that of a track which is known only to be within some widths, before any surface. */
    public static KalmanGain prior(double place, Vector2 slopes) {
        var prior = new KalmanGain(null, false, new Intersection(), 0, Vector2.ZERO);
        prior.covariance.uu = prior.covariance.vv = place * place;
        prior.covariance.ss = slopes.u() * slopes.u();
        prior.covariance.tt = slopes.v() * slopes.v();
        return prior;
    }

    /**
     * Goes on to the next surface.
     *
     * @param measured whether the track has a cluster on the one before
     * @param weights the inverse variances of a usual cluster along x and y
     */
    public KalmanGain(
            @Nullable KalmanGain before, boolean measured, Intersection at, double scattering, Vector2 weights) {
        if (before != null) {
            covariance.sum(covariance, before.covariance);
            covariance.addSquare(before.first, measured ? -before.firstWeight : 0);
            covariance.addSquare(before.second, measured ? -before.secondWeight : 0);
        }
        xx = covariance.times(at.xBy, first).dot(at.xBy);
        xy = first.dot(at.yBy);
        yy = covariance.times(at.yBy, second).dot(at.yBy);
        // The two measurements are taken in turn, so y counts only by what x has not said.
        double alongX = 1 + weights.u() * xx;
        firstWeight = weights.u() / alongX;
        double shared = firstWeight * xy, alongY = 1 + weights.v() * (yy - shared * xy);
        secondWeight = weights.v() / alongY;
        second.add(-shared, first);
        byY.add(secondWeight, second);
        byX.add(firstWeight, first).add(-shared, byY);
        logWidening = Math.log(alongX * alongY) / 2;
        covariance.addSquare(at.firstKink, scattering * scattering * at.firstVariance);
        covariance.addSquare(at.secondKink, scattering * scattering * at.secondVariance);
    }
}
