package org.gemtrack.align;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;

/**
 * A detector that was learned, and what it rests on.
 *
 * @param layers in the detector's order
 * @param leftOut the layers that could not be used, with the reason for each
 * @param weakModes the moves that were chosen to be least, since nothing fixed them
 * @param roles those that were given, with the layers that are binary or left out, and the windows in time
 * @param events how many of the sample's had clusters in three layers or more, and were not crowded
 */
public record Alignment(
        Detector detector,
        List<AlignedLayer> layers,
        SortedMap<Integer, String> leftOut,
        Set<WeakMode> weakModes,
        SearchRules rules,
        Roles roles,
        int events,
        int tracks,
        List<BeforeAndAfter> comparisons) {
    /** Returns this with each slot's hot channels replaced. */
    public Alignment withHot(List<List<Channel>> hot) {
        Detector masked = detector.with(slot ->
                detector.sensor(slot).masking(detector.sensor(slot).mask().withHot(hot.get(slot))));
        return new Alignment(
                masked,
                layers.stream()
                        .map(layer -> layer.with(
                                masked.sensor(masked.slot(layer.sensor().layer())), layer.fitted()))
                        .toList(),
                leftOut,
                weakModes,
                rules,
                roles,
                events,
                tracks,
                comparisons);
    }

    /** Returns what a description gives that leaves nothing to be learned, with the rules of the search that were given too. */
    public static Alignment given(Detector detector, SearchRules rules) {
        double[] unknown = DoubleStream.generate(() -> Double.NaN)
                .limit(Placement.PARAMETERS)
                .toArray();
        List<AlignedLayer> layers = detector.sensors().stream()
                .map(sensor -> {
                    LayerOverrides given = detector.description().given(sensor.layer());
                    return new AlignedLayer(
                            sensor,
                            given,
                            sensor.role() == Sensor.Role.LEFT_OUT
                                    ? null
                                    : new FittedPlacement(given.placement(), unknown, null, 0, false),
                            new Vector2(Double.NaN, Double.NaN),
                            Double.NaN);
                })
                .toList();
        return new Alignment(
                detector,
                layers,
                new TreeMap<>(),
                Set.of(),
                rules,
                detector.description().roles(),
                0,
                0,
                List.of());
    }
}
