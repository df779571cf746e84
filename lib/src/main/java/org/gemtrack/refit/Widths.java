package org.gemtrack.refit;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Sorted;

/** The widths that a detector's resolutions and scattering lead one to expect, on each of the hits' axes. */
public final class Widths {
    private Widths() {}

    /** Returns the resolution of the median layer that makes tracks. */
    public static double[] typical(Detector detector) {
        return vector(detector, axis -> Sorted.median(resolutions(detector, axis)));
    }

    /** Returns one resolution that is wide enough for a straight line through every layer, with its scattering. */
    static double[] ofStraightLines(Detector detector) {
        double first = detector.sensor(0).face().middleDepth();
        double length = detector.sensor(detector.size() - 1).face().middleDepth() - first;
        // A kink bends a track from its chord by at most this, and the best line halves that.
        double bend = Math.sqrt(detector.sensors().stream()
                .mapToDouble(sensor -> {
                    double depth = sensor.face().middleDepth() - first;
                    return depth == 0 ? 0 : Math.pow(sensor.scattering() * depth * (1 - depth / length) / 2, 2);
                })
                .sum());
        return vector(
                detector, axis -> Math.hypot(resolutions(detector, axis).max().orElse(1), bend));
    }

    /** Returns the width of each slot's unbiased residuals, for a track through every layer at normal incidence. */
    public static List<double[]> ofResiduals(Detector detector) {
        Refit refit = new Refit(detector, 1);
        refit.smoothNormal();
        return IntStream.range(0, detector.size())
                .mapToObj(slot -> {
                    Sensor sensor = detector.sensor(slot);
                    Frame frame = sensor.frame();
                    double u = Prober.width(refit.without(slot), refit.station(slot), frame.ux(), frame.uy());
                    double v = Prober.width(refit.without(slot), refit.station(slot), frame.vx(), frame.vy());
                    Pair width = u > 0 && Double.isFinite(u + v) ? new Pair(u, v) : sensor.aligned(sensor.resolution());
                    return vector(detector, width::at);
                })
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
        return detector.axes().vector(u, v, Math.min(u, v) / 10);
    }
}
