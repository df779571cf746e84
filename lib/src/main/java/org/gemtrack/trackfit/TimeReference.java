package org.gemtrack.trackfit;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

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
        Map<Integer, Vector2> given = detector.description().roles().timeWindows();
        return IntStream.range(0, detector.size())
                .filter(detector::isTimeReference)
                .mapToObj(slot -> new TimeReference(
                        slot,
                        Objects.requireNonNullElseGet(
                                given.get(detector.sensor(slot).layer()),
                                () -> ExpectedWidths.ofLocalResiduals(detector)
                                        .get(slot)
                                        .times(USUAL_WIDTHS))))
                .toList();
    }

    /** Returns the half width of the window along one axis, given the residuals there. */
    public static double learn(DoubleStream residuals) {
        return Quantiles.of(residuals.map(Math::abs), Math.sqrt(KEPT));
    }

    /** Takes a track's crossing of this layer. */
    boolean matches(Crossings crossings, int crossing) {
        return crossings.cluster(crossing) >= 0
                && !(Math.abs(crossings.localResidual(crossing, 0)) > window.u()
                        || Math.abs(crossings.localResidual(crossing, 1)) > window.v());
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
