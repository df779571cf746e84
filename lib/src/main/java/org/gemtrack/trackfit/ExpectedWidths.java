package org.gemtrack.trackfit;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** The widths that a detector's resolutions and scattering lead one to expect. */
public final class ExpectedWidths {
    private ExpectedWidths() {}

    /** Returns the resolution of the median layer that makes tracks, on each of the hits' axes. */
    public static double[] typical(Detector detector) {
        return vector(detector, axis -> Quantiles.median(resolutions(detector, axis)));
    }

    /** Returns one resolution that is wide enough for a straight line through every layer, with its scattering. */
    public static double[] ofStraightLines(Detector detector) {
        var navigator = new Navigator(detector);
        double first = detector.sensor(0).depth(),
                last = detector.sensor(detector.size() - 1).depth();
        // A kink bends a track from its chord by at most this, and the best line halves that.
        double bend = Math.sqrt(IntStream.range(0, navigator.size())
                .mapToObj(navigator::stop)
                .filter(stop -> stop.depth() > first && stop.depth() < last)
                .mapToDouble(
                        stop -> stop.scattering() * (stop.depth() - first) * (last - stop.depth()) / (last - first) / 2)
                .map(each -> each * each)
                .sum());
        return vector(
                detector, axis -> Math.hypot(resolutions(detector, axis).max().orElse(1), bend));
    }

    /** Returns the width of each slot's unbiased residuals along its own axes, for a normal track through every layer. */
    public static List<Vector2> ofLocalResiduals(Detector detector) {
        return ofLocalResiduals(detector, 1);
    }

    /** Returns the same for a particle that scatters some times as much as the usual one. */
    public static List<Vector2> ofLocalResiduals(Detector detector, double softness) {
        List<Prediction> normal = new KalmanSmoother(detector).ofNormalTrack(softness);
        return IntStream.range(0, detector.size())
                .mapToObj(slot -> {
                    Sensor sensor = detector.sensor(slot);
                    Vector2 width = Vector2.of(axis -> normal.get(slot).width(sensor, axis));
                    // Too few layers fix no track, which then says nothing.
                    return width.u() < sensor.outline().size().length() ? width : sensor.resolution();
                })
                .toList();
    }

    /** Returns the widths of the unbiased residuals on each of the hits' axes. */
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
