package org.gemtrack.trackfit;

import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Outline;
import org.gemtrack.measurement.Measurements;

/**
 * Where and when a track is expected on a sensor, in that sensor's own coordinates, with the covariance of that place.
 *
 * @param xByLift how the place moves for a cluster that lies off the sensor's face, and likewise in y
 * @param timeWeight the inverse variance of the time, which is zero if nothing is known of it
 * @param chi2 that of the measurements which it rests on
 */
public record Prediction(
        double x,
        double y,
        double xx,
        double xy,
        double yy,
        double xByLift,
        double yByLift,
        double time,
        double timeWeight,
        double chi2) {
    /** Times have longer tails than places, so a cluster pays nothing up to this χ² in time, and then half. */
    private static final double IN_TIME = 16;

    /** Returns x for 0, and y for 1. */
    public double place(int axis) {
        return axis == 0 ? x : y;
    }

    public double variance(int axis) {
        return axis == 0 ? xx : yy;
    }

    /** Returns a cluster less the prediction, along one of the sensor's axes. */
    public double residual(Measurements event, int cluster, int axis) {
        return event.value(cluster, axis)
                - place(axis)
                - event.clusters.lift(cluster) * (axis == 0 ? xByLift : yByLift);
    }

    /** Returns the χ² that a cluster would add. */
    public double distance(Measurements event, int cluster) {
        double dx = residual(event, cluster, 0), dy = residual(event, cluster, 1);
        return product(event, cluster, dx, dy, dx, dy) + (timeWeight > 0 ? lateness(event, cluster) : 0);
    }

    /** Returns the product of two steps, in units of the errors of a cluster's residual. An axis that is not measured has no weight, and drops out. */
    double product(Measurements event, int cluster, double oneX, double oneY, double otherX, double otherY) {
        double wx = event.weight(cluster, 0), wy = event.weight(cluster, 1);
        return (wx * (1 + wy * yy) * oneX * otherX
                        - wx * wy * xy * (oneX * otherY + oneY * otherX)
                        + wy * (1 + wx * xx) * oneY * otherY)
                / dilution(event, cluster);
    }

    /** Returns the determinant of a residual's covariance, over that of the cluster's own. */
    public double dilution(Measurements event, int cluster) {
        double wx = event.weight(cluster, 0), wy = event.weight(cluster, 1);
        return (1 + wx * xx) * (1 + wy * yy) - wx * wy * xy * xy;
    }

    private double lateness(Measurements event, int cluster) {
        double weight = event.timeWeight(cluster), late = event.clusters.time(cluster) - time;
        return weight == 0 ? 0 : Math.max(0, (late * late / (1 / weight + 1 / timeWeight) - IN_TIME) / 2);
    }

    /** Returns how far along the sensor's x a cluster can be that adds at most some χ². */
    public double reach(Sensor sensor, double gate) {
        // Twice the variance allows for a cluster that is slightly off the face.
        double resolution = sensor.resolution().u();
        return sensor.face().flat() ? Math.sqrt(2 * gate * (xx + resolution * resolution)) : Double.POSITIVE_INFINITY;
    }

    /** Returns the cluster of a slot that adds least χ²; -1 if none adds less than the gate. */
    public int nearest(Measurements event, int slot, double gate) {
        LayerClusters clusters = event.clusters;
        double reach = reach(event.detector.sensor(slot), gate), least = gate;
        int nearest = -1;
        for (int c = clusters.firstFrom(slot, x - reach); c < clusters.end(slot) && clusters.x(c) <= x + reach; c++) {
            double distance = distance(event, c);
            if (distance < least) {
                least = distance;
                nearest = c;
            }
        }
        return nearest;
    }

    /** Returns the width of a usual cluster's residual along one of its sensor's axes. */
    public double width(Sensor sensor, int axis) {
        return Math.sqrt(variance(axis) + Math.pow(sensor.resolution().at(axis), 2));
    }

    /** Tells whether the place is inside a slot's outline, by some of its errors. */
    public boolean isInside(Detector detector, int slot, double errors) {
        Outline outline = detector.sensor(slot).outline();
        return outline.spans(0, x, errors * Math.sqrt(xx))
                && (detector.coordinates(slot) == 1 || outline.spans(1, y, errors * Math.sqrt(yy)));
    }
}
