package org.gemtrack.trackfit;

import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Sensor;

/**
 * Where a {@link Ray} meets a sensor, and how that place moves along the sensor's own axes as a track leaves the ray.
 * Those are the derivatives of every measurement in the sensor. It is reused, to spare allocation.
 */
public final class Intersection {
    public final Sensor sensor;

    /** In the sensor's own coordinates, and in depth. */
    public double x, y, depth;

    /** The change in x, and in y, for a unit of offset from the ray in u or in v. */
    public double xByU, xByV, yByU, yByV;

    private final Frame frame;

    private Intersection(Sensor sensor) {
        this.sensor = sensor;
        frame = sensor.frame();
    }

    /** Returns one for each slot. */
    public static Intersection[] of(Detector detector) {
        return detector.sensors().stream().map(Intersection::new).toArray(Intersection[]::new);
    }

    public void aim(Ray ray) {
        // The offsets from the ray that a step along each of the sensor's axes makes.
        double ux = frame.ux() - ray.slopeU * frame.wx(), uy = frame.uy() - ray.slopeU * frame.wy();
        double vx = frame.vx() - ray.slopeV * frame.wx(), vy = frame.vy() - ray.slopeV * frame.wy();
        double inverse = 1 / (ux * vy - uy * vx);
        xByU = vy * inverse;
        xByV = -uy * inverse;
        yByU = -vx * inverse;
        yByV = ux * inverse;
        double u = ray.u + ray.slopeU * (frame.w0() - ray.w) - frame.u0();
        double v = ray.v + ray.slopeV * (frame.w0() - ray.w) - frame.v0();
        x = alongX(u, v);
        y = alongY(u, v);
        depth = frame.w(x, y);
    }

    /** Returns the step along the sensor's x that an offset from the ray makes. */
    public double alongX(double u, double v) {
        return xByU * u + xByV * v;
    }

    public double alongY(double u, double v) {
        return yByU * u + yByV * v;
    }

    /** Returns how far a cluster is from the ray along the sensor's x, at the cluster's own depth. */
    public double missX(Ray ray, LayerClusters clusters, int cluster) {
        return clusters.x(cluster) - x - clusters.lift(cluster) * alongX(ray.slopeU, ray.slopeV);
    }

    public double missY(Ray ray, LayerClusters clusters, int cluster) {
        return clusters.y(cluster) - y - clusters.lift(cluster) * alongY(ray.slopeU, ray.slopeV);
    }
}
