package org.gemtrack.trackfit;

import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Sensor;
import org.jspecify.annotations.Nullable;

/** Where a track is expected on a sensor, in that sensor's own coordinates. It is reused, to spare allocation. */
public final class Prediction {
    private static final double IN_TIME = 16;

    /** The place, and its covariance. */
    public double x, y, xx, xy, yy;

    /** The χ² of the measurements that it rests on. */
    public double chi2;

    /** How the place moves for a cluster that lies off the sensor's face. */
    private double xByLift, yByLift;

    /** The track's time, and its inverse variance, which is zero if nothing is known of it. */
    double time, timeWeight;

    private final TrackState state = new TrackState();

    /** Takes what a filter knows at a sensor. */
    public void from(InformationFilter filter, Ray ray, Intersection at) {
        filter.solve(state);
        x = at.x + at.alongX(state.u, state.v);
        y = at.y + at.alongY(state.u, state.v);
        double xu = at.alongX(state.uu, state.uv), xv = at.alongX(state.uv, state.vv);
        xx = at.alongX(xu, xv);
        xy = at.alongY(xu, xv);
        yy = at.alongY(at.alongY(state.uu, state.uv), at.alongY(state.uv, state.vv));
        xByLift = at.alongX(ray.slopeU + state.slopeU, ray.slopeV + state.slopeV);
        yByLift = at.alongY(ray.slopeU + state.slopeU, ray.slopeV + state.slopeV);
        chi2 = state.chi2;
    }

    /** Returns a cluster less the prediction, along the sensor's x. */
    public double residualX(LayerClusters clusters, int cluster) {
        return clusters.x(cluster) - x - clusters.lift(cluster) * xByLift;
    }

    public double residualY(LayerClusters clusters, int cluster) {
        return clusters.y(cluster) - y - clusters.lift(cluster) * yByLift;
    }

    /** Returns the χ² that a cluster would add. It is written in weights, so an axis that is not measured drops out. */
    public double distance(PlacedClusters event, int cluster) {
        double dx = residualX(event.clusters, cluster), dy = residualY(event.clusters, cluster);
        double wx = event.weight(cluster, 0), wy = event.weight(cluster, 1);
        double a = 1 + wx * xx, b = wx * wy * xy, c = 1 + wy * yy;
        return (wx * c * dx * dx - 2 * b * dx * dy + wy * a * dy * dy) / (a * c - b * xy)
                + (timeWeight > 0 ? lateness(event, cluster) : 0);
    }

    /** Times have longer tails than places, so a cluster pays nothing within four errors, and then half of its χ². */
    private double lateness(PlacedClusters event, int cluster) {
        double weight = event.timeWeight(cluster);
        return weight == 0
                ? 0
                : Math.max(
                        0,
                        (Math.pow(event.clusters.time(cluster) - time, 2) / (1 / weight + 1 / timeWeight) - IN_TIME)
                                / 2);
    }

    /** Returns how far along the sensor's x a cluster can be that adds at most some χ². */
    public double reach(Sensor sensor, double gate) {
        // Twice the variance allows for a cluster that is slightly off the face.
        double resolution = sensor.resolution().u();
        return sensor.face().flat() ? Math.sqrt(2 * gate * (xx + resolution * resolution)) : Double.POSITIVE_INFINITY;
    }

    /**
     * Returns the cluster of a slot that adds least χ²; -1 if none is within the gate.
     *
     * @param gate the most χ² that it may add
     * @param taken the clusters to pass over, if any
     */
    public int nearest(PlacedClusters event, int slot, double gate, boolean @Nullable [] taken) {
        LayerClusters clusters = event.clusters;
        double reach = reach(event.detector.sensor(slot), gate), least = gate;
        int nearest = -1;
        for (int c = clusters.firstFrom(slot, x - reach); c < clusters.end(slot) && clusters.x(c) <= x + reach; c++) {
            double distance = taken != null && taken[c] ? gate : distance(event, c);
            if (distance < least) {
                least = distance;
                nearest = c;
            }
        }
        return nearest;
    }

    /** Returns the width of a usual cluster's residual along one of its sensor's axes. */
    public double width(Sensor sensor, int axis) {
        return Math.sqrt((axis == 0 ? xx : yy) + Math.pow(sensor.resolution().at(axis), 2));
    }
}
