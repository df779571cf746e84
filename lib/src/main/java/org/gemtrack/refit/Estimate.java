package org.gemtrack.refit;

import org.gemtrack.detector.LayerClusters;
import org.jspecify.annotations.Nullable;

/** A track's offset and slope from a ray at one depth, with their covariances. It is reused, to spare allocation. */
public final class Estimate {
    public double u, v, uu, uv, vv;
    public double slopeU, slopeV, slopeUU, slopeUV, slopeVV;
    public double chi2;

    /**
     * Returns the cluster of a slot that is nearest, in units of the errors; -1 if none is within the gate.
     *
     * @param gate the most χ² that it may add
     * @param taken the clusters to pass over, if any
     */
    public int nearest(Station at, int slot, Ray ray, Placed event, double gate, boolean @Nullable [] taken) {
        double middle = middle(at), reach = reach(at, gate), least = gate;
        LayerClusters clusters = event.clusters;
        int nearest = -1;
        for (int c = clusters.firstFrom(slot, middle - reach);
                c < clusters.end(slot) && clusters.x(c) <= middle + reach;
                c++) {
            double distance = taken != null && taken[c] ? gate : distance(at, ray, event, c);
            if (distance < least) {
                least = distance;
                nearest = c;
            }
        }
        return nearest;
    }

    /** Returns the χ² that a cluster would add. */
    double distance(Station at, Ray ray, Placed event, int cluster) {
        double du = ray.offsetU(event, cluster) - u, dv = ray.offsetV(event, cluster) - v;
        double a = uu + at.uu, b = uv + at.uv, c = vv + at.vv;
        return (c * du * du - 2 * b * du * dv + a * dv * dv) / (a * c - b * b);
    }

    /** Returns where the track crosses a sensor, along that sensor's x. */
    double middle(Station at) {
        return at.x + at.alongX(u, v);
    }

    /** Returns how far from there a cluster within a gate can be. Twice the variance allows for one off its face. */
    double reach(Station at, double gate) {
        double resolution = at.sensor.resolution().u();
        return Math.sqrt(2 * gate * (variance(at.alongX(1, 0), at.alongX(0, 1)) + resolution * resolution));
    }

    /** Returns the variance of a combination of the two offsets. */
    double variance(double byU, double byV) {
        return byU * byU * uu + 2 * byU * byV * uv + byV * byV * vv;
    }
}
