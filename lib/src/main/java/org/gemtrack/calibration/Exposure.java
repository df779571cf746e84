package org.gemtrack.calibration;

import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.mip.Isolation;
import org.gemtrack.stats.Vector2;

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
    static Exposure of(Detector detector, int layer, double[] resolution, double radius) {
        double[] normal = normal(detector, layer);
        if (!detector.isPlanar() || detector.slot(layer) < 0) {
            return new Exposure(new Isolation(normal, resolution, radius), normal);
        }
        Sensor sensor = detector.sensor(detector.slot(layer));
        // Clusters resolve better than a pixel, but it is the next pixel that shares a charge.
        Vector2 own = sensor.aligned(sensor.resolution()),
                pixel = sensor.aligned(sensor.pitch().times(1 / Math.sqrt(12)));
        double[] scale = detector.axes()
                .vector(Math.max(own.u(), pixel.u()), Math.max(own.v(), pixel.v()), Double.POSITIVE_INFINITY);
        return new Exposure(new Isolation(normal, scale, radius), normal);
    }

    /** Returns a layer's own normal if it is tilted against the others, and otherwise theirs. */
    static double[] normal(Detector detector, int layer) {
        double[] tilt = detector.slot(layer) < 0
                ? new double[3]
                : detector.sensor(detector.slot(layer)).normal();
        return Math.hypot(tilt[0], tilt[1]) > TILTED
                ? detector.axes().vector(tilt[0], tilt[1], tilt[2])
                : detector.axes().normal();
    }
}
