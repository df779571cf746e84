package org.gemtrack.trackfit;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.Vector2;

/**
 * The {@link KalmanSmoother} for the usual track of a beam, at half the cost. A fit is linear in its measurements, by
 * factors that depend only on the track's direction and on the sensors that it has clusters in. So those are worked out once
 * for each such pattern, by that smoother, which also takes every other track. Far out on a tilted sensor, the two can differ by
 * a tenth of a track's error. For one thread.
 */
public final class CachedSmoother {
    /** With more sensors or more holes, the patterns are too many. */
    private static final int MOST_SENSORS = 16, MOST_HOLES = 3;

    /** The share by which a slope or a lever arm may differ from the pattern's. */
    private static final double NEAR = 0.01;

    /** After each slot's x and y, the results hold two states. */
    private static final int STATES = 8;

    private final KalmanSmoother general;
    private final Detector detector;
    private final TrackState usual;
    private final boolean applies, anyDirection;
    private final int tracking;
    private final double largestLift;
    private final Map<Integer, Pattern> patterns = new HashMap<>();
    private final Intersection[] at;
    private final double[] residuals, results;

    /** The fit of a perfect track, and by measurement what a unit residual adds to its results. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Pattern(Trajectory perfect, double[][] gains) {}

    public CachedSmoother(KalmanSmoother general) {
        this.general = general;
        detector = general.track.detector;
        Vector2 slopes = detector.beam().hasDirection() ? detector.beam().slopes() : Vector2.ZERO;
        usual = detector.size() == 0
                ? new TrackState()
                : new TrackState().set(detector.middle().u(), detector.middle().v(), slopes.u(), slopes.v(), 0);
        double kinks = Math.sqrt(detector.sensors().stream()
                .mapToDouble(sensor -> Math.pow(sensor.scattering(), 2))
                .sum());
        applies = detector.size() <= MOST_SENSORS
                && detector.sensors().stream()
                        .allMatch(sensor -> relief(sensor) < 5 * NEAR * detector.gap()
                                && relief(sensor) * kinks
                                        < 10 * NEAR * sensor.resolution().u());
        anyDirection = !detector.scatters() && detector.sensors().stream().allMatch(sensor -> relief(sensor) == 0);
        tracking = detector.tracking().length;
        largestLift = NEAR * detector.gap();
        at = Stream.generate(Intersection::new).limit(detector.size()).toArray(Intersection[]::new);
        residuals = new double[2 * detector.size()];
        results = new double[residuals.length + STATES];
    }

    /** Returns how far the corner of a tilted sensor is from the depth of its middle. */
    private static double relief(Sensor sensor) {
        return sensor.outline()
                        .size()
                        .dot(new Vector2(
                                Math.abs(sensor.plane().wx()),
                                Math.abs(sensor.plane().wy())))
                / 2;
    }

    public double referenceDepth() {
        return general.referenceDepth();
    }

    /** Takes a track's clusters, which ascend, and a state near it. */
    public Trajectory fit(Measurements event, int[] clusters, TrackState near) {
        boolean aimed =
                anyDirection || Math.abs(near.slopeU - usual.slopeU) + Math.abs(near.slopeV - usual.slopeV) < NEAR;
        int slots = applies && aimed && tracking - clusters.length <= MOST_HOLES ? slots(event, clusters) : 0;
        Trajectory fit = slots == 0 ? null : fit(event, clusters, near, patterns.computeIfAbsent(slots, this::pattern));
        return fit != null && general.isUsual(fit.chi2(), fit.ndf()) ? fit : general.fit(event, clusters, null, near);
    }

    /** Returns a bit for each slot, or zero unless each has one usual cluster. */
    private int slots(Measurements event, int[] clusters) {
        int slots = 0;
        for (int cluster : clusters) {
            int slot = event.clusters.slot(cluster);
            if (event.weight(cluster, 0) != detector.weight(slot, 0)
                    || event.weight(cluster, 1) != detector.weight(slot, 1)
                    || event.timeWeight(cluster) > 0
                    || Math.abs(event.clusters.lift(cluster)) > largestLift) {
                return 0;
            }
            slots |= 1 << slot;
        }
        return Integer.bitCount(slots) == clusters.length ? slots : 0;
    }

    private Pattern pattern(int slots) {
        LinearTrack track = general.track;
        track.loadPerfect(usual, slot -> (slots >> slot & 1) != 0);
        Trajectory perfect = general.fitUsual();
        double[] unmoved = results(perfect);
        var gains = new double[residuals.length][results.length];
        for (LinearTrack.Row row : track.rows.subList(0, track.size)) {
            row.value = 1;
            double[] moved = results(general.fitUsual());
            row.value = 0;
            Arrays.setAll(gains[2 * track.navigator.stop(row.stop).slot() + row.axis], k -> moved[k] - unmoved[k]);
        }
        return new Pattern(perfect, gains);
    }

    private static double[] results(Trajectory fit) {
        return DoubleStream.concat(
                        Stream.of(fit.predictions()).flatMapToDouble(each -> DoubleStream.of(each.x(), each.y())),
                        Stream.of(fit.incoming().state(), fit.chord().state())
                                .flatMapToDouble(each -> DoubleStream.of(each.u, each.v, each.slopeU, each.slopeV)))
                .toArray();
    }

    private Trajectory fit(Measurements event, int[] clusters, TrackState near, Pattern pattern) {
        for (int slot = 0; slot < at.length; slot++) {
            general.track.propagator.meet(near, detector.sensor(slot).plane(), 0, at[slot]);
        }
        Arrays.fill(results, 0);
        for (int cluster : clusters) {
            int slot = event.clusters.slot(cluster);
            double lift = event.clusters.lift(cluster);
            double x = event.value(cluster, 0) - at[slot].x + lift * at[slot].xByW,
                    y = event.value(cluster, 1) - at[slot].y + lift * at[slot].yByW;
            double[] byX = pattern.gains[2 * slot], byY = pattern.gains[2 * slot + 1];
            for (int k = 0; k < results.length; k++) {
                results[k] += x * byX[k] + y * byY[k];
            }
            residuals[2 * slot] = x;
            residuals[2 * slot + 1] = y;
        }
        return trajectory(event, clusters, near, pattern.perfect);
    }

    private Trajectory trajectory(Measurements event, int[] clusters, TrackState near, Trajectory perfect) {
        // The χ² is the sum of each residual times its weighted distance from the track without it. That distance
        // squared is also what the cluster adds to the χ² of the others.
        var added = new double[at.length];
        double chi2 = 0;
        for (int cluster : clusters) {
            int slot = event.clusters.slot(cluster);
            double x = residuals[2 * slot],
                    y = residuals[2 * slot + 1],
                    dx = x - results[2 * slot],
                    dy = y - results[2 * slot + 1];
            chi2 += perfect.predictions()[slot].product(event, cluster, x, y, dx, dy);
            added[slot] = perfect.predictions()[slot].product(event, cluster, dx, dy, dx, dy);
        }
        chi2 = Math.max(0, chi2);
        var predictions = new Prediction[at.length];
        for (int slot = 0; slot < at.length; slot++) {
            Prediction errors = perfect.predictions()[slot];
            predictions[slot] = new Prediction(
                    at[slot].x + results[2 * slot],
                    at[slot].y + results[2 * slot + 1],
                    errors.xx(),
                    errors.xy(),
                    errors.yy(),
                    -at[slot].xByW,
                    -at[slot].yByW,
                    0,
                    0,
                    Math.max(0, chi2 - added[slot]));
        }
        var incoming = new Incoming(
                state(near, residuals.length),
                perfect.incoming().slopeVariances(),
                perfect.incoming().placeBySlope());
        var chord = new Chord(
                state(near, residuals.length + STATES / 2),
                perfect.chord().places(),
                perfect.chord().slopes(),
                referenceDepth(),
                at[event.clusters.slot(clusters[0])].depth,
                at[event.clusters.slot(clusters[clusters.length - 1])].depth);
        return new Trajectory(
                clusters,
                null,
                chi2,
                perfect.ndf(),
                0,
                perfect.logLikelihood() - chi2 / 2,
                incoming,
                chord,
                predictions);
    }

    private TrackState state(TrackState near, int first) {
        return new TrackState()
                .set(results[first], results[first + 1], results[first + 2], results[first + 3], 0)
                .add(1, near);
    }
}
