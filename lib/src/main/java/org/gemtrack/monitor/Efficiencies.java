package org.gemtrack.monitor;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.gemtrack.detector.Efficiency;

/**
 * A layer's efficiency in a run.
 *
 * @param live without the tracks near its dead channels
 * @param unreached whether it has none because particles may have stopped before it
 */
public record Efficiencies(Efficiency all, Efficiency live, boolean unreached) {
    /** A run with fewer tests in its best layer goes by all runs to tell whether particles stop. */
    private static final int LONG_RUN = 200;

    /** Takes the tests by run and layer, those of them near dead channels, and the layers' order of depth. */
    public static <R> Map<R, Map<Integer, Efficiencies>> of(
            Map<R, ? extends Map<Integer, Tests>> runs,
            BiFunction<R, Integer, Tests> nearDead,
            Comparator<Integer> byDepth) {
        var pooled = new TreeMap<Integer, Tests>(byDepth);
        runs.values().forEach(layers -> layers.forEach((layer, tests) -> pooled.merge(layer, tests, Tests::plus)));
        List<Integer> order = List.copyOf(pooled.keySet());
        var all = new HashMap<R, Map<Integer, Efficiencies>>();
        runs.forEach((run, layers) -> {
            List<Tests> own = order.stream()
                    .map(layer -> layers.getOrDefault(layer, new Tests()))
                    .toList();
            List<Reach> reaches = Reach.of(
                    own.stream().anyMatch(tests -> tests.size() >= LONG_RUN) ? own : List.copyOf(pooled.values()));
            var ofRun = new HashMap<Integer, Efficiencies>();
            for (int k = 0; k < order.size(); k++) {
                Tests tests = own.get(k);
                Efficiency whole = reaches.get(k).efficiency(tests);
                Efficiency live = reaches.get(k).efficiency(tests.minus(nearDead.apply(run, order.get(k))));
                ofRun.put(order.get(k), new Efficiencies(whole, live, whole.tests() == 0 && tests.size() > 0));
            }
            all.put(run, ofRun);
        });
        return all;
    }

    public Efficiencies plus(Efficiencies other) {
        return new Efficiencies(all.plus(other.all), live.plus(other.live), unreached || other.unreached);
    }
}
