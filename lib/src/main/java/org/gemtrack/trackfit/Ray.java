package org.gemtrack.trackfit;

import org.gemtrack.cluster.PlacedClusters;

/**
 * The reference line of a fit: where it is at some depth, and its slopes. A track is fitted as small offsets from it,
 * which makes the fit linear. It is reused, to spare allocation.
 */
public final class Ray {
    public double u, v, w, slopeU, slopeV;

    /** How a particle along this line scatters. */
    public final Scattering scattering = new Scattering();

    public void set(double atU, double atV, double atW, double towardsU, double towardsV) {
        u = atU;
        v = atV;
        w = atW;
        slopeU = towardsU;
        slopeV = towardsV;
        scattering.aim(slopeU, slopeV);
    }

    /** Passes through two clusters. Returns false if they are at one depth. */
    public boolean join(PlacedClusters event, int first, int second) {
        double inverse = 1 / (event.w(second) - event.w(first));
        set(
                event.u(first),
                event.v(first),
                event.w(first),
                (event.u(second) - event.u(first)) * inverse,
                (event.v(second) - event.v(first)) * inverse);
        return Double.isFinite(scattering.uu + scattering.vv);
    }

    /** Tells whether the line is nearer to the normal than some slope. */
    public boolean isWithin(double slope) {
        return slopeU * slopeU + slopeV * slopeV < slope * slope;
    }
}
