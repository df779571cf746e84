package org.gemtrack.trackfit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** The widths that a detector's resolutions and scattering lead one to expect, on each of the hits' axes. */
public final class ExpectedWidths {
    private ExpectedWidths() {}

    /** Returns the resolution of the median layer that makes tracks. */
    public static double[] typical(Detector detector) {
        return vector(detector, axis -> Quantiles.median(resolutions(detector, axis)));
    }

    /** Returns one resolution that is wide enough for a straight line through every layer, with its scattering. */
    public static double[] ofStraightLines(Detector detector) {
        double first = detector.sensor(0).depth();
        double length = detector.sensor(detector.size() - 1).depth() - first;
        // A kink bends a track from its chord by at most this, and the best line halves that.
        double bend = Math.sqrt(detector.sensors().stream()
                .mapToDouble(sensor -> {
                    double depth = sensor.depth() - first;
                    return depth == 0 ? 0 : Math.pow(sensor.scattering() * depth * (1 - depth / length) / 2, 2);
                })
                .sum());
        return vector(
                detector, axis -> Math.hypot(resolutions(detector, axis).max().orElse(1), bend));
    }

    /** Returns the width of each slot's unbiased residuals along its own axes, for a normal track through every layer. */
    public static List<Vector2> ofLocalResiduals(Detector detector) {
        var smoother = new Smoother(detector, 1);
        smoother.fitNormal();
        return IntStream.range(0, detector.size())
                .mapToObj(slot -> width(smoother.without(slot), detector.sensor(slot)))
                .toList();
    }

    /**
     * Returns the same for a track that is known only in the layers before each slot and in the last. These residuals are
     * independent, so the product of their widths is the volume that a track's inner clusters fill. Strips do not fix a track in that order, and get their unbiased widths.
     *
     * @param tails how many times the usual scattering is allowed for
     */
    public static List<Vector2> ofSteps(Detector detector, double tails) {
        var smoother = new Smoother(detector, tails);
        int last = Arrays.stream(detector.tracking()).max().orElse(0);
        var widths = new ArrayList<Vector2>();
        for (Sensor sensor : detector.sensors()) {
            int slot = widths.size();
            smoother.fitNormal(other -> other < slot || other == last || detector.hasStrips());
            widths.add(width(smoother.without(slot), sensor));
        }
        return widths;
    }

    private static Vector2 width(Prediction track, Sensor sensor) {
        var width = new Vector2(track.width(sensor, 0), track.width(sensor, 1));
        return width.u() > 0 && Double.isFinite(width.length()) ? width : sensor.resolution();
    }

    /** Returns the widths of the unbiased residuals in the aligned frame. */
    public static List<double[]> ofResiduals(Detector detector) {
        List<Vector2> local = ofLocalResiduals(detector);
        return IntStream.range(0, detector.size())
                .mapToObj(slot -> vector(detector, detector.sensor(slot).aligned(local.get(slot))::at))
                .toList();
    }

    private static DoubleStream resolutions(Detector detector, int axis) {
        return detector.sensors().stream()
                .filter(Sensor::tracks)
                .mapToDouble(sensor -> sensor.aligned(sensor.resolution()).at(axis));
    }

    /** A layer's depth is known better than any place on it, so the normal gets a tenth of the finer axis. */
    private static double[] vector(Detector detector, IntToDoubleFunction across) {
        double u = across.applyAsDouble(0), v = detector.axes().across() > 1 ? across.applyAsDouble(1) : u;
        return detector.axes().errors(u, v, Math.min(u, v) / 10);
    }
}
