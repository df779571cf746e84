package org.gemtrack.align;

import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.align.fine.WeakMode;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;

/**
 * A detector that was learned, and what it rests on.
 *
 * @param conditions with each run's beam. Their detector's description leaves nothing open
 * @param layers in the detector's order
 * @param leftOut the layers that could not be used, with the reason for each
 * @param weakModes the moves that were chosen to be least, since nothing fixed them
 * @param unseen the numbers that were given to passive layers which the user had not described
 * @param events how many of the sample's had clusters in three layers or more, and were not crowded
 */
public record Alignment(
        Conditions conditions,
        List<AlignedLayer> layers,
        SortedMap<SensorId, String> leftOut,
        Set<WeakMode> weakModes,
        List<Integer> unseen,
        SearchRules rules,
        int events,
        int tracks,
        List<BeforeAndAfter> comparisons) {

    public Detector detector() {
        return conditions.base();
    }

    public Alignment with(Conditions other) {
        return new Alignment(other, layers, leftOut, weakModes, unseen, rules, events, tracks, comparisons);
    }

    /** Returns this with each slot's hot channels replaced. */
    public Alignment withHot(List<List<Channel>> hot) {
        Detector masked = detector()
                .with(slot -> detector()
                        .sensor(slot)
                        .masking(detector().sensor(slot).mask().withHot(hot.get(slot))));
        List<AlignedLayer> own = layers.stream()
                .map(layer -> layer.with(masked.sensor(layer.sensor().id())))
                .toList();
        return new Alignment(
                conditions.with(masked), own, leftOut, weakModes, unseen, rules, events, tracks, comparisons);
    }

    /** Returns what a description gives that leaves nothing to be learned, with the rules of the search that were given too. */
    public static Alignment given(Conditions conditions, SearchRules rules) {
        List<AlignedLayer> layers = conditions.base().sensors().stream()
                .map(sensor -> new AlignedLayer(
                        sensor,
                        conditions.base().description().given(sensor.id()),
                        sensor.isUsed() ? FittedPlacement.GIVEN : null,
                        Vector2.UNKNOWN,
                        Double.NaN))
                .toList();
        return new Alignment(conditions, layers, new TreeMap<>(), Set.of(), List.of(), rules, 0, 0, List.of());
    }
}
