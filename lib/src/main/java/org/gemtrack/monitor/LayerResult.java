package org.gemtrack.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Efficiency;
import org.jspecify.annotations.Nullable;

/**
 * A layer's efficiency and residuals in a run.
 *
 * @param live the efficiency without the tracks near its dead channels
 * @param failure why it has no efficiency
 */
public record LayerResult(
        Key run,
        SensorId layer,
        Efficiency all,
        Efficiency live,
        @Nullable Failure failure,
        Residuals residuals) {
    /** Why a layer has no efficiency. */
    public enum Failure {
        /** No track tested it. */
        UNTESTED,
        /** Particles may have stopped before it. */
        UNREACHED,
        /** It cannot see the tracks that are out of time, and nothing else says which those are. */
        TIME_REFERENCE,
        /** Some of its hits are in the events beside their tracks'. */
        SPLIT_EVENTS
    }

    private static final Efficiency NONE = new Efficiency(0, 0, 0);

    /** A run with fewer tests in its best layer goes by all runs to tell whether particles stop. */
    private static final int LONG_RUN = 200;

    /** Returns those of every run and layer, given each one's tests near dead channels. */
    public static List<LayerResult> of(Monitor monitor, BiFunction<Key, SensorId, EfficiencyCounts> nearDead) {
        Detector detector = monitor.detector();
        SortedMap<SensorId, LayerSums> layers = monitor.layers();
        SortedMap<Key, List<SensorSums>> sensors = monitor.sensors();
        var results = new ArrayList<LayerResult>();
        monitor.runs().forEach((run, slots) -> {
            boolean isLong = slots.stream().anyMatch(sums -> sums.tests().size() >= LONG_RUN);
            List<StoppingCorrection> corrections = StoppingCorrection.of(IntStream.range(0, slots.size())
                    .mapToObj(slot -> isLong
                            ? slots.get(slot)
                            : Objects.requireNonNull(
                                    layers.get(detector.sensor(slot).id())))
                    .map(LayerSums::tests)
                    .toList());
            var chances = new HashMap<SensorId, Double>();
            sensors.getOrDefault(run, List.of())
                    .forEach(sums -> chances.put(detector.sensor(sums.slot).id(), SensorResult.chance(detector, sums)));
            for (SensorId layer : layers.keySet()) {
                LayerSums sums = slots.get(detector.slot(layer));
                StoppingCorrection correction = corrections.get(detector.slot(layer));
                EfficiencyCounts ofPads = nearDead.apply(run, layer),
                        dead = ofPads.size() > 0 ? ofPads : sums.nearDeadLines();
                double chance = chances.getOrDefault(layer, 0.0);
                Efficiency all = correction.efficiency(sums.tests()).doubted(chance),
                        live = correction.efficiency(sums.tests().minus(dead)).doubted(chance);
                if (detector.isTimeReference(detector.slot(layer))) {
                    results.add(new LayerResult(run, layer, NONE, NONE, Failure.TIME_REFERENCE, sums.residuals()));
                } else if (layer.isAmong(detector.description().roles().split())) {
                    results.add(new LayerResult(run, layer, NONE, NONE, Failure.SPLIT_EVENTS, sums.residuals()));
                } else {
                    Failure failure =
                            all.tests() > 0 ? null : sums.tests().size() > 0 ? Failure.UNREACHED : Failure.UNTESTED;
                    results.add(new LayerResult(run, layer, all, live, failure, sums.residuals()));
                }
            }
        });
        return results;
    }

    /** Returns those of all runs together, by layer. */
    public static Collection<LayerResult> overRuns(List<LayerResult> results) {
        var layers = new TreeMap<SensorId, LayerResult>();
        results.forEach(result -> layers.merge(result.layer, result, LayerResult::plus));
        return layers.values();
    }

    private LayerResult plus(LayerResult other) {
        var both = residuals.plus(other.residuals);
        return new LayerResult(
                Key.NONE,
                layer,
                all.plus(other.all),
                live.plus(other.live),
                other.failure == null ? null : failure,
                both);
    }
}
