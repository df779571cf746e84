package org.gemtrack.history;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.gemtrack.calibration.RunValue;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Period;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one input in which nothing of a layer changes: neither its state, nor what calibration shows of it.
 *
 * @param period with the numbers of its first and last events
 * @param channels what calibration shows of its first run, if anything
 */
public record Chronicle(
        Period period, Finding.Cause cause, @Nullable RunValue channels) {
    /** Returns those of every layer, given each run of the input as one block. */
    public static List<Chronicle> of(Conditions conditions, SortedMap<Key, EventBlock> runs, List<RunValue> values) {
        var all = new ArrayList<Chronicle>();
        for (int layer : conditions.base().sensors().stream()
                .mapToInt(Sensor::layer)
                .sorted()
                .toArray()) {
            Map<Key, RunValue> calibrated = values.stream()
                    .filter(value -> value.layer() == layer)
                    .collect(Collectors.toMap(RunValue::run, value -> value));
            var edges = new TreeMap<Moment, Double>();
            List<Period> own = conditions.periods().stream()
                    .filter(period -> period.layer() == layer)
                    .toList();
            own.forEach(period -> edges.put(period.last().plus(1), Double.NaN));
            own.forEach(period -> edges.put(period.first(), period.firstError()));
            runs.forEach((run, events) -> {
                Moment start = new Moment(run, events.first()), end = new Moment(run, events.last());
                var cuts = new TreeMap<>(edges.subMap(start, false, end, true));
                cuts.put(start, Double.NaN);
                cuts.forEach((first, error) -> append(
                        all,
                        new Period(
                                layer,
                                first,
                                Optional.ofNullable(cuts.higherKey(first))
                                        .map(next -> next.plus(-1))
                                        .orElse(end),
                                error,
                                conditions.state(layer, first)),
                        calibrated.get(run)));
            });
        }
        return all;
    }

    private static void append(List<Chronicle> all, Period next, @Nullable RunValue channels) {
        Chronicle last = all.isEmpty() ? null : all.get(all.size() - 1);
        if (last == null || last.period.layer() != next.layer()) {
            all.add(new Chronicle(
                    next,
                    next.state().isOn()
                            ? Finding.Cause.START
                            : Finding.between(next.state().switchedOn(), next.state()),
                    channels));
            return;
        }
        Finding.Cause cause = Finding.between(last.period.state(), next.state());
        RunValue before = last.channels, now = channels == null ? before : channels;
        if (cause == Finding.Cause.START && before != null && now != null) {
            cause = !before.dead().equals(now.dead()) || !before.noisy().equals(now.noisy())
                    ? Finding.Cause.CHANNELS
                    : before.scale().value() != now.scale().value() ? Finding.Cause.GAIN : cause;
        }
        if (cause == Finding.Cause.START) {
            all.set(
                    all.size() - 1,
                    new Chronicle(last.period.until(next.last()), last.cause, before == null ? now : before));
        } else {
            all.add(new Chronicle(next, cause, now));
        }
    }
}
