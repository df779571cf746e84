package org.gemtrack.align.coarse;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;

/** Finds where a narrow beam heads before any track is known, so that the first search need not try every direction. */
public final class CoarseBeam {
    /** A beam whose slopes differ by more is sought in any direction anyway. */
    private static final double NARROW = 0.05;

    private CoarseBeam() {}

    /** Takes a detector whose layers are roughly placed. Its beam is returned as it is unless both views show a direction. */
    public static Beam of(Detector detector, List<LayerClusters> events) {

        double[] slopes = new double[2], widths = {NARROW, NARROW};
        for (int each = 0; each < detector.axes().across(); each++) {
            int axis = each;
            int[] view = Arrays.stream(detector.tracking())
                    .filter(slot -> detector.sensor(slot).face().view() != 1 - axis)
                    .toArray();
            double gap =
                    detector.sensor(view[1]).depth() - detector.sensor(view[0]).depth();
            var pairs = ClusterPairs.of(
                    event -> along(axis, detector, view[0], events.get(event)),
                    events.stream()
                            .map(event -> along(axis, detector, view[1], event))
                            .toList());
            CorrelationPeak peak = CorrelationPeak.of(
                    pairs, Matrix2.IDENTITY, ClusterPairs.box(pairs.from), ClusterPairs.box(pairs.to));
            slopes[axis] = peak.offset().u() / gap;
            widths[axis] = peak.width().u() / gap;
            if (!(widths[axis] < NARROW && peak.significance() > FalseAlarm.sigmas(CorrelationPeak.BINS))) {
                return detector.beam();
            }
        }
        return detector.beam().towards(Vector2.of(axis -> slopes[axis]), Vector2.of(axis -> widths[axis]));
    }

    private static double[] along(int axis, Detector detector, int slot, LayerClusters event) {
        Plane plane = detector.sensor(slot).plane();
        return IntStream.range(event.start(slot), event.end(slot))
                .boxed()
                .flatMapToDouble(
                        c -> DoubleStream.of(plane.place(event.x(c), event.y(c)).at(axis), 0))
                .toArray();
    }
}
