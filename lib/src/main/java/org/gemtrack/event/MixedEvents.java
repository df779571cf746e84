package org.gemtrack.event;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;

/**
 * Takes parts of an event from the events around it. Among unrelated events, only chance then lines hits up, which shows
 * what chance gives. Among consecutive ones, it puts a layer that is late back in step.
 */
public final class MixedEvents {
    private MixedEvents() {}

    /** Returns what comes some events after one. The first follows the last. */
    public static <T> T after(List<T> events, int index, int lag) {
        return events.get(Math.floorMod(index + lag, events.size()));
    }

    /** Returns the events from one index to another, with each sensor's hits from so many events later. The rest keep their own. */
    public static List<Readout> of(List<Readout> events, int from, int to, Map<SensorId, Integer> lags) {
        int[] distinct = IntStream.concat(
                        IntStream.of(0), lags.values().stream().mapToInt(lag -> lag))
                .distinct()
                .toArray();
        return distinct.length == 1
                ? events.subList(from, to)
                : IntStream.range(from, to)
                        .mapToObj(index -> mixed(events, index, lags, distinct))
                        .toList();
    }

    private record Hit(Readout event, int index) {}

    private static Readout mixed(List<Readout> events, int index, Map<SensorId, Integer> lags, int[] distinct) {
        var all = new ArrayList<Hit>();
        for (int lag : distinct) {
            Readout source = after(events, index, lag);
            IntStream.range(0, source.hits().size())
                    .filter(hit -> lags.getOrDefault(source.sensor(hit), 0) == lag)
                    .forEach(hit -> all.add(new Hit(source, hit)));
        }
        Readout own = events.get(index);
        Hits hits = Hits.of(IntStream.range(0, own.hits().dimension())
                        .mapToObj(axis -> column(all, hit -> hit.event.hits().at(axis, hit.index)))
                        .toArray(double[][]::new))
                .withLayers(all.stream()
                        .mapToInt(hit -> hit.event.hits().layer(hit.index))
                        .toArray());
        var sides = new byte[all.size()];
        IntStream.range(0, sides.length)
                .forEach(k -> sides[k] = (byte) all.get(k).event.side(all.get(k).index));
        return new Readout(
                own.key(),
                own.run(),
                own.hits().hasEnergies()
                        ? hits.withEnergies(column(all, hit -> hit.event.hits().energy(hit.index)))
                        : hits,
                sides,
                all.stream().mapToLong(hit -> hit.event.pad(hit.index)).toArray(),
                own.signals() == null
                        ? null
                        : column(all, hit -> Objects.requireNonNull(hit.event.signals())[hit.index]),
                own.times() == null ? null : column(all, hit -> Objects.requireNonNull(hit.event.times())[hit.index]));
    }

    private static double[] column(List<Hit> hits, ToDoubleFunction<Hit> value) {
        return hits.stream().mapToDouble(value).toArray();
    }
}
