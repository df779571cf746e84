package org.gemtrack.calibration;

import java.util.function.IntToDoubleFunction;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.mip.Isolation;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.Passage;
import org.gemtrack.tracking.TrackedEvent;

/**
 * How a layer meets tracks: which of its hits hold a whole particle's charge, and how long a path is in it.
 *
 * @param normal the layer's own, in the aligned frame
 */
@SuppressWarnings("ArrayRecordComponent")
record Exposure(Isolation isolation, double[] normal) {
    /** The sine of a tilt that was made on purpose. A smaller one is mostly the alignment's own error. */
    private static final double TILTED = 0.03;

    /** Takes the resolution that holds for a layer that is no known plane, and the radius of isolation in resolutions. */
    static Exposure of(Detector detector, SensorId layer, double[] resolution, double radius) {
        double[] normal = normal(detector, layer);
        if (!detector.isPlanar() || detector.slot(layer) < 0) {
            return new Exposure(new Isolation(normal, resolution, radius), normal);
        }
        Sensor sensor = detector.sensor(detector.slot(layer));
        // Clusters resolve better than a pixel, but it is the next pixel that shares a charge.
        Vector2 own = sensor.aligned(sensor.resolution()),
                pixel = sensor.aligned(sensor.pitch().times(1 / Math.sqrt(12)));
        IntToDoubleFunction width =
                axis -> sensor.measures(axis) ? Math.max(own.at(axis), pixel.at(axis)) : Double.POSITIVE_INFINITY;
        double[] scale =
                detector.axes().vector(width.applyAsDouble(0), width.applyAsDouble(1), Double.POSITIVE_INFINITY);
        return new Exposure(new Isolation(normal, scale, radius), normal);
    }

    /** Returns a layer's own normal if it is tilted against the others, and otherwise theirs. */
    static double[] normal(Detector detector, SensorId layer) {
        double[] tilt = detector.slot(layer) < 0
                ? new double[3]
                : detector.sensor(layer).plane().normal();
        return Math.hypot(tilt[0], tilt[1]) > TILTED
                ? detector.axes().vector(tilt[0], tilt[1], tilt[2])
                : detector.axes().normal();
    }

    /** Tells whether a crossing's cluster holds one particle's whole charge: no other track has it, and no channel near it is blind. */
    static boolean isWhole(TrackedEvent event, Crossing crossing) {
        int cluster = crossing.cluster(), tracks = 0;
        for (Passage passage : event.passages()) {
            Crossing other = passage.crossing(crossing.slot());
            tracks += other != null && other.cluster() == cluster ? 1 : 0;
        }
        // The reach is the same for every cluster of a layer that is not long, or large ones would be left out more
        // often.
        Sensor sensor = crossing.sensor();
        return tracks == 1
                && !sensor.mask()
                        .isBlind(
                                crossing.local(0),
                                crossing.row(),
                                reach(event, cluster, sensor, 0),
                                reach(event, cluster, sensor, 1));
    }

    private static double reach(TrackedEvent event, int cluster, Sensor sensor, int axis) {
        return sensor.pitch().at(axis) * (Math.max(3, event.clusters().span(cluster, axis)) + 1) / 2;
    }
}
