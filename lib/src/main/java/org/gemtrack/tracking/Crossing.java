package org.gemtrack.tracking;

import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Plane;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.trackfit.Prediction;
import org.jspecify.annotations.Nullable;

/**
 * Where a track crosses a layer, fitted without that layer.
 *
 * @param cluster the layer's cluster there, or -1
 * @param side where the layer is from the track's other clusters; null if without this layer there would be no track
 */
public record Crossing(
        Measurements event,
        int slot,
        Prediction expected,
        int cluster,
        @Nullable TrackSide side,
        Test test) {
    /** Whether a hit was to be expected. */
    public enum Test {
        /** The track needs this layer, misses it, or crosses it near a masked channel or another track. */
        NONE,
        /** It crosses too near an edge to say. Its residual is still as good as any. */
        NEAR_EDGE,
        TESTED,
        /** It would be a test, if the track were in time. */
        OUT_OF_TIME
    }

    Crossing outOfTime() {
        return new Crossing(event, slot, expected, cluster, null, isTested() ? Test.OUT_OF_TIME : Test.NONE);
    }

    public Sensor sensor() {
        return event.detector.sensor(slot);
    }

    public boolean isTested() {
        return test == Test.TESTED;
    }

    /** Tells whether its residual is a fair one. Without those near the edges, a single pad would seem to resolve better than it does. */
    public boolean showsResolution() {
        return hasCluster() && (isTested() || test == Test.NEAR_EDGE);
    }

    public boolean hasCluster() {
        return cluster >= 0;
    }

    /** Returns the sensor's own x there for 0, and its y for 1. */
    public double local(int axis) {
        return expected.place(axis);
    }

    /** Returns the sensor's own y of the channels there, which is zero for strips. */
    public double row() {
        return sensor().face().row(expected.y());
    }

    /** Returns the cluster less the crossing, along one of the sensor's axes; NaN if no cluster measures that. */
    public double localResidual(int axis) {
        return hasCluster() && axis < event.count(cluster) ? expected.residual(event, cluster, axis) : Double.NaN;
    }

    public double localPull(int axis) {
        return hasCluster()
                ? localResidual(axis) / Math.sqrt(expected.variance(axis) + 1 / event.weight(cluster, axis))
                : Double.NaN;
    }

    /** Returns the crossing in the aligned frame, along one of the hits' axes. */
    public double point(int axis) {
        Plane plane = sensor().plane();
        double x = expected.x(), y = expected.y();
        return event.detector.axes().component(axis, plane.u(x, y), plane.v(x, y), plane.w(x, y));
    }

    public double error(int axis) {
        return Math.sqrt(variance(step(axis, 0), step(axis, 1)));
    }

    /** Returns the residual in the aligned frame, along one of the hits' axes; NaN if no cluster measures that. */
    public double residual(int axis) {
        if (!hasCluster()) {
            return Double.NaN;
        }
        var all = new double[event.detector.axes().dimension()];
        residuals(all);
        return all[axis];
    }

    /** Gives that on every axis at once, for a crossing that has a cluster. It is zero along the normal. */
    public void residuals(double[] into) {
        Axes axes = event.detector.axes();
        Plane plane = sensor().plane();
        boolean side = sensor().id().isSide();
        double x = expected.residual(event, cluster, 0),
                y = event.count(cluster) == 1 ? 0 : expected.residual(event, cluster, 1);
        double u = plane.ux() * x + plane.uy() * y,
                v = plane.vx() * x + plane.vy() * y,
                w = plane.wx() * x + plane.wy() * y;
        for (int axis = 0; axis < into.length; axis++) {
            into[axis] =
                    !axes.isAcross(axis) ? 0 : side && !measures(axis) ? Double.NaN : axes.component(axis, u, v, w);
        }
    }

    public double pull(int axis) {
        if (!hasCluster()) {
            return Double.NaN;
        }
        double byX = step(axis, 0), byY = event.count(cluster) == 1 ? 0 : step(axis, 1);
        double own = byX * byX / event.weight(cluster, 0) + (byY == 0 ? 0 : byY * byY / event.weight(cluster, 1));
        return residual(axis) / Math.sqrt(variance(byX, byY) + own);
    }

    private boolean measures(int axis) {
        Axes axes = event.detector.axes();
        return !sensor().id().isSide() || (axis != axes.w() && sensor().measures(axis == axes.u() ? 0 : 1));
    }

    /** Returns what a unit step along one of the sensor's own axes is along one of the hits'. */
    private double step(int axis, int own) {
        Plane plane = sensor().plane();
        return own == 0
                ? event.detector.axes().component(axis, plane.ux(), plane.vx(), plane.wx())
                : event.detector.axes().component(axis, plane.uy(), plane.vy(), plane.wy());
    }

    private double variance(double byX, double byY) {
        return byX * byX * expected.xx() + 2 * byX * byY * expected.xy() + byY * byY * expected.yy();
    }
}
