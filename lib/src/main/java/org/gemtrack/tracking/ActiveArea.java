package org.gemtrack.tracking;

import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Region;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Prediction;
import org.jspecify.annotations.Nullable;

/** The part of a sensor in which a track tests it: within its outline or the edges that were learned, and its region of interest. */
final class ActiveArea {
    /** Without pixels, an outline is only that of the hits seen, which their errors carry up to this many resolutions outwards. */
    private static final double SMEARED_EDGE = 4;

    /** An edge that was learned from few hits may lie this share of a cell too far in. */
    private static final double SLACK = 0.1;

    /** By axis, and then low and high: the edge, and how far inside it a test must be at least. */
    private final double[] edges = new double[4], insets = new double[4];

    private final Vector2 slack;
    private final @Nullable Region roi;
    private final boolean transposed;

    ActiveArea(Detector detector, int slot) {
        Sensor sensor = detector.sensor(slot);
        for (int k = 0; k < edges.length; k++) {
            int axis = k / 2;
            double learned = sensor.response().edges().along(axis).at(k % 2);
            boolean outlined = Double.isInfinite(learned) && axis < detector.coordinates(slot);
            edges[k] = outlined ? sensor.outline().along(axis).at(k % 2) : learned;
            insets[k] = outlined && !sensor.hasPitch()
                    ? SMEARED_EDGE * sensor.resolution().at(axis)
                    : 0;
        }
        roi = detector.description().given(sensor.id()).face().roi();
        slack = sensor.pitch().times(SLACK);
        transposed = sensor.id().axis() == 1;
    }

    /** Tells whether a track surely crossed it. */
    boolean holds(Prediction at) {
        double marginX = Probe.MARGIN * Math.sqrt(at.xx()), marginY = Probe.MARGIN * Math.sqrt(at.yy());
        return at.x() - Math.max(marginX, insets[0]) > edges[0]
                && at.x() + Math.max(marginX, insets[1]) < edges[1]
                && at.y() - Math.max(marginY, insets[2]) > edges[2]
                && at.y() + Math.max(marginY, insets[3]) < edges[3]
                && isOfInterest(at, marginX, marginY);
    }

    /** Tells whether a track may have left a hit anywhere on the sensor. */
    boolean mayBeHit(Prediction at) {
        double marginX = slack.u() + Probe.MARGIN * Math.sqrt(at.xx()),
                marginY = slack.v() + Probe.MARGIN * Math.sqrt(at.yy());
        return at.x() + marginX > edges[0]
                && at.x() - marginX < edges[1]
                && at.y() + marginY > edges[2]
                && at.y() - marginY < edges[3];
    }

    boolean isOfInterest(Prediction at, double marginX, double marginY) {
        return roi == null
                || (transposed
                        ? roi.holds(at.y(), at.x(), marginY, marginX)
                        : roi.holds(at.x(), at.y(), marginX, marginY));
    }
}
