package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.Trajectory;
import org.jspecify.annotations.Nullable;

/**
 * Tests the middle one of three stations. A track there needs every sensor, so none is fair to any. But the outer two fix a
 * line by themselves, if each has one cluster. Nothing checks that line but the beam's direction. For one thread.
 */
final class TwoStationProbe {
    /** A line is the beam's within so many of its widths. Those up to twice as far out show what chance gives. */
    private static final double WIDTHS = 3.5;

    private final Detector detector;
    private final Probe probe;
    private final KalmanSmoother smoother;
    private final int[] outer, middle;

    private TwoStationProbe(Detector detector, Probe probe, int[] outer, int[] middle) {
        this.detector = detector;
        this.probe = probe;
        this.outer = outer;
        this.middle = middle;
        smoother = new KalmanSmoother(detector);
    }

    /** Returns null unless the beam is known, and a detector has just three sensors for each direction. */
    static @Nullable TwoStationProbe of(Detector detector, Probe probe) {
        int across = detector.axes().across();
        IntStream.Builder outer = IntStream.builder(), middle = IntStream.builder();
        for (int axis = 0; axis < across; axis++) {
            int wanted = axis;
            int[] view = Arrays.stream(detector.tracking())
                    .filter(slot -> detector.sensor(slot).measures(wanted))
                    .toArray();
            if (view.length != 3 || !detector.beam().hasDirection() || !detector.isPlanar()) {
                return null;
            }
            outer.add(view[0]).add(view[2]);
            middle.add(view[1]);
        }
        int[] ends = outer.build().distinct().sorted().toArray();
        return new TwoStationProbe(
                detector,
                probe,
                ends,
                middle.build()
                        .distinct()
                        .filter(slot -> Arrays.binarySearch(ends, slot) < 0)
                        .toArray());
    }

    List<Crossing> cross(Measurements event) {
        if (Arrays.stream(outer).anyMatch(slot -> event.clusters.count(slot) != 1)) {
            return List.of();
        }
        Beam beam = detector.beam();
        int[] clusters = Arrays.stream(outer).map(event.clusters::start).toArray();
        var usual = new TrackState()
                .set(
                        detector.middle().u(),
                        detector.middle().v(),
                        beam.slopes().u(),
                        beam.slopes().v(),
                        0);
        Trajectory line = smoother.fit(
                event,
                clusters,
                null,
                smoother.fit(event, clusters, null, usual).chord().state());
        double widths = IntStream.range(0, detector.axes().across())
                .mapToDouble(axis -> Math.abs(line.incoming().slopes().at(axis)
                                - beam.slopes().at(axis))
                        / Math.sqrt(Math.pow(beam.divergence().at(axis), 2)
                                + line.incoming().slopeVariances().at(axis)))
                .max()
                .orElseThrow();
        TrackSide side = widths < WIDTHS ? TrackSide.BETWEEN : TrackSide.ASTRAY;
        return widths < 2 * WIDTHS
                ? Arrays.stream(middle)
                        .mapToObj(slot -> probe.cross(event, line, slot, side))
                        .toList()
                : List.of();
    }
}
