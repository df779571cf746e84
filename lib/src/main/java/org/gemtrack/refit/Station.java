package org.gemtrack.refit;

import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Sensor;

/**
 * A layer as one ray sees it. The fit works with offsets from the ray, at the depth where the ray crosses each layer.
 * It is reused, to spare allocation.
 */
public final class Station {
    public final Sensor sensor;

    /** Where the ray crosses: in the sensor's own coordinates, and in depth. */
    public double x, y, depth;

    /** The offsets in u and v that a step along the sensor's x, or its y, makes. */
    public double ux, uy, vx, vy;

    /** The covariance of a cluster's offset. */
    public double uu, uv, vv;

    private final Frame frame;
    private final double varianceX, varianceY;
    private double inverse;

    public Station(Sensor sensor) {
        this.sensor = sensor;
        frame = sensor.frame();
        varianceX = sensor.resolution().u() * sensor.resolution().u();
        varianceY = sensor.resolution().v() * sensor.resolution().v();
    }

    /** Returns one for each slot. */
    public static Station[] of(Detector detector) {
        return detector.sensors().stream().map(Station::new).toArray(Station[]::new);
    }

    public void aim(Ray ray) {
        ux = frame.ux() - ray.slopeU * frame.wx();
        uy = frame.uy() - ray.slopeU * frame.wy();
        vx = frame.vx() - ray.slopeV * frame.wx();
        vy = frame.vy() - ray.slopeV * frame.wy();
        inverse = 1 / (ux * vy - uy * vx);
        double u = ray.u + ray.slopeU * (frame.w0() - ray.w) - frame.u0();
        double v = ray.v + ray.slopeV * (frame.w0() - ray.w) - frame.v0();
        x = alongX(u, v);
        y = alongY(u, v);
        depth = frame.w(x, y);
        uu = ux * ux * varianceX + uy * uy * varianceY;
        uv = ux * vx * varianceX + uy * vy * varianceY;
        vv = vx * vx * varianceX + vy * vy * varianceY;
    }

    /** Returns the step along the sensor's x that makes an offset. */
    public double alongX(double u, double v) {
        return (vy * u - uy * v) * inverse;
    }

    public double alongY(double u, double v) {
        return (ux * v - vx * u) * inverse;
    }
}
