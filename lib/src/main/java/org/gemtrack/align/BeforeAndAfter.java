package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Histogram;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.trackfit.Probe;
import org.gemtrack.trackfit.Smoother;

/**
 * One layer and one axis across it, before the alignment and after.
 *
 * @param neighbour the layer that it is correlated with
 * @param axis of the hits
 */
public record BeforeAndAfter(int layer, int neighbour, int axis, View before, View after) {
    private static final int PAIRS = 30_000, BINS = 48;

    /**
     * What the sample looks like with some placements.
     *
     * @param correlation every cluster's coordinate, upwards, against that of every one of the neighbour in its event
     * @param residuals from the tracks fitted without the layer. Both views have the same tracks
     */
    public record View(Histogram correlation, Histogram residuals) {}

    static List<BeforeAndAfter> of(Detector nominal, Detector aligned, ClusteredEvents events, SearchRules rules) {
        List<ClusteredEvents.Found> tracks =
                events.tracks(aligned, rules.tails(), rules.fewestLayers(), SearchRules.enough(aligned));
        Detector unmoved = aligned.with(
                slot -> aligned.sensor(slot).at(nominal.sensor(slot).frame()));
        double[][][] before = residuals(unmoved, tracks), after = residuals(aligned, tracks);
        var comparisons = new ArrayList<BeforeAndAfter>();
        for (int slot = 0; slot < aligned.size(); slot++) {
            Sensor sensor = aligned.sensor(slot);
            int own = slot;
            for (int axis = 0; axis < aligned.axes().across() && sensor.role() != Sensor.Role.LEFT_OUT; axis++) {
                int seen = axis;
                if (!sensor.measures(axis)) {
                    continue;
                }
                int neighbour = Arrays.stream(aligned.tracking())
                        .filter(other -> other != own && aligned.sensor(other).measures(seen))
                        .boxed()
                        .min(Comparator.comparingInt(other -> Math.abs(other - own)))
                        .orElse(own);
                var was = new View(correlation(unmoved, events, neighbour, slot, axis), histogram(before[slot][axis]));
                var is = new View(correlation(aligned, events, neighbour, slot, axis), histogram(after[slot][axis]));
                int other = aligned.sensor(neighbour).layer();
                comparisons.add(
                        new BeforeAndAfter(sensor.layer(), other, aligned.axes().across(axis), was, is));
            }
        }
        return comparisons;
    }

    private static Histogram correlation(Detector detector, ClusteredEvents events, int neighbour, int slot, int axis) {
        Sensor first = detector.sensor(neighbour), second = detector.sensor(slot);
        DoubleStream.Builder across = DoubleStream.builder(), up = DoubleStream.builder();
        for (int k = 0, pairs = 0; k < events.size() && pairs < PAIRS; k++) {
            LayerClusters event = events.clusters().get(k);
            for (int a = event.start(neighbour); a < event.end(neighbour); a++) {
                for (int b = event.start(slot); b < event.end(slot); b++, pairs++) {
                    across.add(first.frame().place(event.x(a), event.y(a)).at(axis));
                    up.add(second.frame().place(event.x(b), event.y(b)).at(axis));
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

    /** Returns the unbiased residuals by slot, axis and track; NaN where there is none. */
    private static double[][][] residuals(Detector detector, List<ClusteredEvents.Found> tracks) {
        var residuals = new double[detector.size()][detector.axes().across()][tracks.size()];
        Arrays.stream(residuals).flatMap(Arrays::stream).forEach(values -> Arrays.fill(values, Double.NaN));
        var smoother = new Smoother(detector, 1);
        // A layer under test has no cluster on a track, so the window is wide enough to take its nearest one.
        var probe = new Probe(detector, new Probe.Rules(0, 0, 1e6));
        for (int track = 0; track < tracks.size(); track++) {
            int[] clusters = tracks.get(track).clusters();
            var event = new PlacedClusters(tracks.get(track).event().clusters, detector);
            var crossings = new Crossings(event, 1);
            if (smoother.fit(event, clusters, clusters.length)) {
                probe.cross(smoother, event, clusters, clusters.length, 0, true, crossings);
            }
            for (int k = 0; k < crossings.size(); k++) {
                for (int axis = 0; axis < detector.axes().across(); axis++) {
                    residuals[crossings.slot(k)][axis][track] =
                            crossings.residual(k, detector.axes().across(axis));
                }
            }
        }
        return residuals;
    }

    private static Histogram histogram(double[] residuals) {
        return Histogram.of(Arrays.stream(residuals).filter(Double::isFinite).toArray(), BINS);
    }
}
