package org.gemtrack.refit;

/** A straight line through the layers: where it is at some depth, and its slopes. It is reused, to spare allocation. */
public final class Ray {
    public double u, v, w, slopeU, slopeV;

    /** The covariance of a kink of one radian in these slopes, which includes the longer path through a layer. */
    public double kinkUU, kinkUV, kinkVV;

    public void set(double atU, double atV, double atW, double towardsU, double towardsV) {
        u = atU;
        v = atV;
        w = atW;
        slopeU = towardsU;
        slopeV = towardsV;
        double square = 1 + slopeU * slopeU + slopeV * slopeV, growth = square * Math.sqrt(square);
        kinkUU = growth * (1 + slopeU * slopeU);
        kinkUV = growth * slopeU * slopeV;
        kinkVV = growth * (1 + slopeV * slopeV);
    }

    /** Passes through two clusters, unless they are at one depth. */
    public boolean join(Placed event, int first, int second) {
        double inverse = 1 / (event.ws[second] - event.ws[first]);
        set(
                event.us[first],
                event.vs[first],
                event.ws[first],
                (event.us[second] - event.us[first]) * inverse,
                (event.vs[second] - event.vs[first]) * inverse);
        return Double.isFinite(kinkUU + kinkVV);
    }

    boolean isWithin(double slope) {
        return slopeU * slopeU + slopeV * slopeV < slope * slope;
    }

    /** Returns how far a cluster is from the line in u, at its own depth. */
    public double offsetU(Placed event, int cluster) {
        return event.us[cluster] - u - slopeU * (event.ws[cluster] - w);
    }

    public double offsetV(Placed event, int cluster) {
        return event.vs[cluster] - v - slopeV * (event.ws[cluster] - w);
    }
}
