package org.gemtrack.propagation;

import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.Surface;

/**
 * Carries a track from its reference plane to any surface. Every stretch of a track between two kinks is described by
 * where it would cross that one plane, so the fit needs no other transport. For one thread.
 */
public final class Propagator {
    private final double referenceDepth;
    private final TrackState track = new TrackState();

    /** What {@link #aim} works out once for all surfaces. */
    private double secant, firstVariance, secondVariance, sharedKink;

    /** The reference plane lies straight across the stack, at some depth. */
    public Propagator(double referenceDepth) {
        this.referenceDepth = referenceDepth;
    }

    public double referenceDepth() {
        return referenceDepth;
    }

    /** Takes the track that is to be carried. */
    public void aim(TrackState state) {
        track.set(state);
        // A kink of one radian gives the slopes t the covariance sec²θ (1 + t tᵀ). These are its independent parts.
        double alongU = 1 + track.slopeU * track.slopeU, secantSquared = alongU + track.slopeV * track.slopeV;
        double inverse = 1 / alongU;
        secant = Math.sqrt(secantSquared);
        firstVariance = secantSquared * alongU;
        secondVariance = secantSquared * secantSquared * inverse;
        sharedKink = track.slopeU * track.slopeV * inverse;
    }

    /** Works out where the track meets a surface that is raised by some lift, as a hit's own may be. */
    public void cross(Surface surface, double lift, Intersection at) {
        double path = secant * meet(track, surface, lift, at), lever = at.depth - referenceDepth;
        at.xBy.set(at.xByU, at.xByV, lever * at.xByU, lever * at.xByV, 0);
        at.yBy.set(at.yByU, at.yByV, lever * at.yByU, lever * at.yByV, 0);

        at.firstKink.set(-lever, -lever * sharedKink, 1, sharedKink, 0);
        at.secondKink.set(0, -lever, 0, 1, 0);
        at.firstVariance = path * firstVariance;
        at.secondVariance = path * secondVariance;
    }

    /** Works out only the place, and how that moves with the surface. Returns the path through the surface, over that through a level one. */
    public double meet(TrackState state, Surface surface, double lift, Intersection at) {
        Plane plane = surface.tangentNear(state.u, state.v, referenceDepth);
        // Seen along the track, the plane's own axes have these components.
        double ux = plane.ux() - state.slopeU * plane.wx(), uy = plane.uy() - state.slopeU * plane.wy();
        double vx = plane.vx() - state.slopeV * plane.wx(), vy = plane.vy() - state.slopeV * plane.wy();
        double inverse = 1 / (ux * vy - uy * vx);
        at.xByU = vy * inverse;
        at.xByV = -uy * inverse;
        at.yByU = -vx * inverse;
        at.yByV = ux * inverse;
        at.xByW = -(at.xByU * state.slopeU + at.xByV * state.slopeV);
        at.yByW = -(at.yByU * state.slopeU + at.yByV * state.slopeV);
        double u = state.u - plane.u0(), v = state.v - plane.v0(), w = referenceDepth - plane.w0() - lift;
        at.x = at.xByU * u + at.xByV * v + at.xByW * w;
        at.y = at.yByU * u + at.yByV * v + at.yByW * w;
        at.depth = plane.w(at.x, at.y) + lift;
        return Math.abs(inverse);
    }
}
