package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import org.gemtrack.align.fine.Events;
import org.gemtrack.detector.Counts;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.detector.Sensor;

/**
 * One layer and one axis across it, before the alignment and after.
 *
 * @param neighbour the layer that it is correlated with
 * @param axis of the hits
 */
public record Comparison(int layer, int neighbour, int axis, View before, View after) {
    private static final int TRACKS = 4_000, PAIRS = 30_000, BINS = 48;

    /**
     * What the sample looks like with some placements.
     *
     * @param correlation every cluster's coordinate, upwards, against that of every one of the neighbour in its event
     * @param residuals from the tracks fitted without the layer. Both views have the same tracks
     */
    public record View(Counts correlation, Counts residuals) {}

    static List<Comparison> of(Detector nominal, Detector aligned, Events events, SearchRules rules) {
        List<Events.Found> tracks = events.tracks(aligned, rules.tails(), rules.fewestLayers(), TRACKS);
        Detector unmoved = aligned.with(
                slot -> aligned.sensor(slot).at(nominal.sensor(slot).frame()));
        Residuals before = new Residuals(unmoved, tracks), after = new Residuals(aligned, tracks);
        var comparisons = new ArrayList<Comparison>();
        for (int slot = 0; slot < aligned.size(); slot++) {
            int own = slot;
            int neighbour = Arrays.stream(aligned.tracking())
                    .filter(other -> other != own)
                    .boxed()
                    .min(Comparator.comparingInt(other -> Math.abs(other - own)))
                    .orElse(own);
            for (int axis = 0;
                    axis < aligned.axes().across() && aligned.sensor(slot).role() != Sensor.Role.LEFT_OUT;
                    axis++) {
                comparisons.add(new Comparison(
                        aligned.sensor(slot).layer(),
                        aligned.sensor(neighbour).layer(),
                        aligned.axes().across(axis),
                        new View(
                                correlation(unmoved, events, neighbour, slot, axis),
                                Counts.of(before.of(slot, axis), BINS)),
                        new View(
                                correlation(aligned, events, neighbour, slot, axis),
                                Counts.of(after.of(slot, axis), BINS))));
            }
        }
        return comparisons;
    }

    private static Counts correlation(Detector detector, Events events, int neighbour, int slot, int axis) {
        DoubleStream.Builder across = DoubleStream.builder(), up = DoubleStream.builder();
        for (int k = 0, pairs = 0; k < events.size() && pairs < PAIRS; k++) {
            LayerClusters event = events.clusters().get(k);
            for (int a = event.start(neighbour); a < event.end(neighbour); a++) {
                for (int b = event.start(slot); b < event.end(slot); b++, pairs++) {
                    across.add(detector.sensor(neighbour)
                            .frame()
                            .place(event.x(a), event.y(a))
                            .at(axis));
                    up.add(detector.sensor(slot)
                            .frame()
                            .place(event.x(b), event.y(b))
                            .at(axis));
                }
            }
        }
        Sensor first = detector.sensor(neighbour), second = detector.sensor(slot);
        double pitch = Math.max(
                first.aligned(first.face().pitch()).at(axis),
                second.aligned(second.face().pitch()).at(axis));
        return Counts.of(across.build().toArray(), up.build().toArray(), BINS, pitch);
    }
}
