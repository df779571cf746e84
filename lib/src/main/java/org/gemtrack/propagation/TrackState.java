package org.gemtrack.propagation;

import org.gemtrack.stats.Vector2;

/**
 * Five numbers that describe a track on the reference plane of its {@link Propagator}: two places, two slopes, and its
 * charge over its momentum. A change in those, or a derivative by them, has the same form. It is reused, to spare allocation.
 */
public final class TrackState {
    public double u, v, slopeU, slopeV, qOverP;

    public TrackState set(double atU, double atV, double towardsU, double towardsV, double curvature) {
        u = atU;
        v = atV;
        slopeU = towardsU;
        slopeV = towardsV;
        qOverP = curvature;
        return this;
    }

    public TrackState set(TrackState other) {
        return set(other.u, other.v, other.slopeU, other.slopeV, other.qOverP);
    }

    /** Adds a multiple of another. */
    public TrackState add(double factor, TrackState other) {
        return set(
                u + factor * other.u,
                v + factor * other.v,
                slopeU + factor * other.slopeU,
                slopeV + factor * other.slopeV,
                qOverP + factor * other.qOverP);
    }

    public double dot(TrackState other) {
        return dot(other.u, other.v, other.slopeU, other.slopeV, other.qOverP);
    }

    public double dot(double byU, double byV, double bySlopeU, double bySlopeV, double byQOverP) {
        return (u * byU + v * byV) + (slopeU * bySlopeU + slopeV * bySlopeV) + qOverP * byQOverP;
    }

    public Vector2 slopes() {
        return new Vector2(slopeU, slopeV);
    }
}
