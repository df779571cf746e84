package org.gemtrack.monitor;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.stats.Efficiency;

/**
 * A layer's efficiency and residuals in a run.
 *
 * @param live the efficiency without the tracks near its dead channels
 * @param unreached whether it has none because particles may have stopped before it
 */
public record LayerResult(Key run, int layer, Efficiency all, Efficiency live, boolean unreached, Residuals residuals) {
    /** A run with fewer tests in its best layer goes by all runs to tell whether particles stop. */
    private static final int LONG_RUN = 200;

    /** Returns those of every run and layer, given each one's tests near dead channels. */
    public static List<LayerResult> of(Monitor monitor, BiFunction<Key, Integer, EfficiencyCounts> nearDead) {
        Detector detector = monitor.detector();
        SortedMap<Integer, LayerSums> layers = monitor.layers();
        var results = new ArrayList<LayerResult>();
        monitor.runs().forEach((run, slots) -> {
            boolean isLong = slots.stream().anyMatch(sums -> sums.tests().size() >= LONG_RUN);
            List<StoppingCorrection> corrections = StoppingCorrection.of(IntStream.range(0, slots.size())
                    .mapToObj(slot -> isLong
                            ? slots.get(slot)
                            : Objects.requireNonNull(
                                    layers.get(detector.sensor(slot).layer())))
                    .map(LayerSums::tests)
                    .toList());
            for (int layer : layers.keySet()) {
                LayerSums sums = slots.get(detector.slot(layer));
                StoppingCorrection correction = corrections.get(detector.slot(layer));
                Efficiency all = correction.efficiency(sums.tests());
                Efficiency live = correction.efficiency(sums.tests().minus(nearDead.apply(run, layer)));
                results.add(new LayerResult(
                        run, layer, all, live, all.tests() == 0 && sums.tests().size() > 0, sums.residuals()));
            }
        });
        return results;
    }

    /** Returns those of all runs together, by layer. */
    public static Collection<LayerResult> overRuns(List<LayerResult> results) {
        var layers = new TreeMap<Integer, LayerResult>();
        results.forEach(result -> layers.merge(result.layer, result, LayerResult::plus));
        return layers.values();
    }

    private LayerResult plus(LayerResult other) {
        var both = residuals.plus(other.residuals);
        return new LayerResult(
                Key.NONE, layer, all.plus(other.all), live.plus(other.live), unreached || other.unreached, both);
    }
}
