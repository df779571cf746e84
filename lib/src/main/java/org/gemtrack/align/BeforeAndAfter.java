package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Histogram;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.trackfit.KalmanSmoother;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackedEvent;

/**
 * One layer and one axis across it, before the alignment and after.
 *
 * @param neighbour the layer that it is correlated with
 * @param axis of the hits
 */
public record BeforeAndAfter(SensorId layer, SensorId neighbour, int axis, View before, View after) {
    private static final int PAIRS = 30_000, BINS = 48;

    /**
     * What the sample looks like with some placements.
     *
     * @param correlation every cluster's coordinate, upwards, against that of every one of the neighbour in its event
     * @param residuals from the tracks fitted without the layer. Both views have the same tracks
     */
    public record View(Histogram correlation, Histogram residuals) {}

    static List<BeforeAndAfter> of(Detector nominal, List<TrackedEvent> events) {
        Detector aligned = events.get(0).detector();
        Detector unmoved =
                aligned.map(sensor -> sensor.at(nominal.sensor(sensor.id()).placement()));
        List<Crossing> before = crossings(unmoved, events), after = crossings(aligned, events);
        var comparisons = new ArrayList<BeforeAndAfter>();
        for (int slot = 0; slot < aligned.size(); slot++) {
            Sensor sensor = aligned.sensor(slot);
            for (int axis = 0; axis < aligned.axes().across(); axis++) {
                if (sensor.isUsed() && sensor.measures(axis)) {
                    int neighbour = neighbour(aligned, slot, axis),
                            ofHits = aligned.axes().across(axis);
                    var was = new View(
                            correlation(unmoved, events, neighbour, slot, axis), residuals(before, slot, ofHits));
                    var is = new View(
                            correlation(aligned, events, neighbour, slot, axis), residuals(after, slot, ofHits));
                    comparisons.add(new BeforeAndAfter(
                            sensor.id(), aligned.sensor(neighbour).id(), ofHits, was, is));
                }
            }
        }
        return comparisons;
    }

    private static int neighbour(Detector detector, int slot, int axis) {
        return Arrays.stream(detector.tracking())
                .filter(other -> other != slot && detector.sensor(other).measures(axis))
                .boxed()
                .min(Comparator.comparingInt(other -> Math.abs(other - slot)))
                .orElse(slot);
    }

    private static Histogram correlation(
            Detector detector, List<TrackedEvent> events, int neighbour, int slot, int axis) {
        Sensor first = detector.sensor(neighbour), second = detector.sensor(slot);
        DoubleStream.Builder across = DoubleStream.builder(), up = DoubleStream.builder();
        for (int k = 0, pairs = 0; k < events.size() && pairs < PAIRS; k++) {
            LayerClusters event = events.get(k).clusters();
            for (int a = event.start(neighbour); a < event.end(neighbour); a++) {
                for (int b = event.start(slot); b < event.end(slot); b++, pairs++) {
                    across.add(first.plane().place(event.x(a), event.y(a)).at(axis));
                    up.add(second.plane().place(event.x(b), event.y(b)).at(axis));
                }
            }
        }

        double pitch = Math.max(
                first.aligned(first.pitch()).at(axis),
                second.aligned(second.pitch()).at(axis));
        double[] xs = across.build().toArray(), ys = up.build().toArray();
        double[] both =
                DoubleStream.concat(Arrays.stream(xs), Arrays.stream(ys)).toArray();
        Arrays.sort(both);
        var bins = Histogram.Bins.ofPixels(
                Quantiles.of(both, 0.002) - pitch / 2, Quantiles.of(both, 0.998) + pitch / 2, pitch, BINS);
        var histogram = new Histogram(bins, bins);
        IntStream.range(0, xs.length).forEach(k -> histogram.add(xs[k], ys[k]));
        return histogram;
    }

    /** Fits the same tracks in some detector. A layer under test has no cluster on a track, so it gets its nearest one. */
    private static List<Crossing> crossings(Detector detector, List<TrackedEvent> events) {
        var smoother = new KalmanSmoother(detector);
        var crossings = new ArrayList<Crossing>();
        for (TrackedEvent event : events) {
            var measurements = new Measurements(event.clusters(), detector);
            event.trajectories().forEach(track -> {
                Prediction[] expected = smoother.fit(
                                measurements,
                                track.clusters(),
                                null,
                                track.chord().state())
                        .predictions();
                for (int slot = 0; slot < expected.length; slot++) {
                    int cluster = detector.sensor(slot).tracks()
                            ? track.clusterIn(event.clusters(), slot)
                            : expected[slot].nearest(measurements, slot, Double.MAX_VALUE);
                    crossings.add(new Crossing(measurements, slot, expected[slot], cluster, null, Crossing.Test.NONE));
                }
            });
        }
        return crossings;
    }

    private static Histogram residuals(List<Crossing> crossings, int slot, int axis) {
        return Histogram.of(
                crossings.stream()
                        .filter(crossing -> crossing.slot() == slot)
                        .mapToDouble(crossing -> crossing.residual(axis))
                        .filter(Double::isFinite)
                        .toArray(),
                BINS);
    }
}
