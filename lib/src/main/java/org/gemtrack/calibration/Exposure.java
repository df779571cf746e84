package org.gemtrack.calibration;

import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sensor;
import org.gemtrack.fit.Track;
import org.gemtrack.mip.Isolation;
import org.jspecify.annotations.Nullable;

/**
 * How a layer meets tracks: which of its hits hold a whole particle's charge, and how long a path is in it.
 *
 * @param normal null unless the layer is tilted against the others
 */
@SuppressWarnings("ArrayRecordComponent")
record Exposure(Isolation isolation, double @Nullable [] normal) {
    /** The sine of a tilt that was made on purpose. A smaller one is mostly the alignment's own error. */
    private static final double TILTED = 0.03;

    /** Takes what holds for layers that no detector describes, and the radius of isolation in resolutions. */
    static Exposure of(@Nullable Detector detector, int layer, double[] normal, double[] resolution, double radius) {
        if (detector == null || detector.slot(layer) < 0) {
            return new Exposure(new Isolation(normal, resolution, radius), null);
        }
        Sensor sensor = detector.sensor(detector.slot(layer));
        Axes axes = detector.axes();
        // Clusters resolve better than a pixel, but it is the next pixel that shares a charge.
        Pair own = sensor.aligned(sensor.resolution()),
                pixel = sensor.aligned(sensor.face().pitch().times(1 / Math.sqrt(12)));
        double u = Math.max(own.u(), pixel.u()), v = Math.max(own.v(), pixel.v());
        double[] tilt = sensor.normal();
        return new Exposure(
                new Isolation(
                        axes.vector(tilt[0], tilt[1], tilt[2]), axes.vector(u, v, Double.POSITIVE_INFINITY), radius),
                tilted(detector, layer));
    }

    /** Returns a layer's own normal, if a detector describes it as tilted against the others. */
    static double @Nullable [] tilted(@Nullable Detector detector, int layer) {
        if (detector == null || detector.slot(layer) < 0) {
            return null;
        }
        double[] tilt = detector.sensor(detector.slot(layer)).normal();
        return Math.hypot(tilt[0], tilt[1]) > TILTED ? detector.axes().vector(tilt[0], tilt[1], tilt[2]) : null;
    }

    /** Returns a track's path factor here, given that in the other layers. */
    double path(Track track, double usual) {
        return normal == null ? usual : track.geometry().pathFactor(normal);
    }
}
