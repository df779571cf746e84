package org.gemtrack.tracking;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.ExpectedWidths;

/**
 * A fast layer that says which tracks are in time. A slow telescope also sees particles that a fast sensor never could,
 * and those must not count against it.
 *
 * @param window how far from a track its cluster may be, along the sensor's axes
 */
public record TimeReference(int slot, Vector2 window) implements Serializable {
    /** The share of true matches that a learned window keeps. A wider one gains few tracks, and more chance matches. */
    private static final double KEPT = 0.97;

    /** Until it is learned, the window is so many residuals' widths, which keeps about as many. */
    private static final double USUAL_WIDTHS = 2.3;

    /** Chance is measured between these multiples of the window, where the track's own cluster is not. */
    private static final double NEAR = 3, FAR = 7;

    /** Returns those of a detector. */
    public static List<TimeReference> of(Detector detector) {
        Map<SensorId, Vector2> given = detector.description().roles().timeWindows();
        return IntStream.range(0, detector.size())
                .filter(detector::isTimeReference)
                .mapToObj(slot -> new TimeReference(
                        slot,
                        Objects.requireNonNullElseGet(
                                given.get(detector.sensor(slot).id()),
                                () -> ExpectedWidths.ofLocalResiduals(detector)
                                        .get(slot)
                                        .times(USUAL_WIDTHS))))
                .toList();
    }

    /** Returns the windows of those that enough of some events' tracks have a cluster in. */
    public static Map<SensorId, Vector2> learnWindows(Detector detector, List<TrackedEvent> events) {
        var windows = new TreeMap<SensorId, Vector2>();
        for (TimeReference reference : of(detector)) {
            var residuals = new ArrayList<Vector2>();
            events.forEach(event -> event.trajectories().forEach(track -> {
                int cluster = track.clusterIn(event.clusters(), reference.slot);
                if (cluster >= 0) {
                    residuals.add(Vector2.of(
                            axis -> track.predictions()[reference.slot].residual(event.measurements(), cluster, axis)));
                }
            }));
            if (residuals.size() * (1 - KEPT) >= 1) {
                Vector2 window = Vector2.of(axis ->
                        Quantiles.of(residuals.stream().mapToDouble(each -> Math.abs(each.at(axis))), Math.sqrt(KEPT)));
                windows.put(
                        detector.sensor(reference.slot).id(),
                        detector.axes().resolution(window.map(half -> Digits.significant(half, 4))));
            }
        }
        return windows;
    }

    /** Tells whether a crossing is of this layer, and has a cluster within the window. */
    boolean matches(Crossing crossing) {
        return crossing.slot() == slot
                && crossing.hasCluster()
                && !(Math.abs(crossing.localResidual(0)) > window.u()
                        || Math.abs(crossing.localResidual(1)) > window.v());
    }

    /** Counts the clusters in a frame around a track's window. They are as dense as those that match by chance. */
    public int beside(LayerClusters clusters, double x, double y) {
        int count = 0;
        for (int c = clusters.firstFrom(slot, x - FAR * window.u());
                c < clusters.end(slot) && clusters.x(c) < x + FAR * window.u();
                c++) {
            double distance =
                    Math.max(Math.abs(clusters.x(c) - x) / window.u(), Math.abs(clusters.y(c) - y) / window.v());
            count += distance > NEAR && distance < FAR ? 1 : 0;
        }
        return count;
    }

    /** Returns the size of that frame in windows, on a layer that measures so many coordinates. */
    public static double frame(int coordinates) {
        return Math.pow(FAR, coordinates) - Math.pow(NEAR, coordinates);
    }
}
