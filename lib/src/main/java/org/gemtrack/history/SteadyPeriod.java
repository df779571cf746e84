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
import org.gemtrack.geometry.SensorId;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one input in which nothing of a layer changes: neither its state, nor what calibration shows of it.
 *
 * @param period with the numbers of its first and last events
 * @param channels what calibration shows of its first run, if anything
 */
public record SteadyPeriod(
        Period period, LayerChange.Cause cause, @Nullable RunValue channels) {
    /** Returns those of every layer, given each run of the input as one block. */
    public static List<SteadyPeriod> of(Conditions conditions, SortedMap<Key, EventBlock> runs, List<RunValue> values) {
        var all = new ArrayList<SteadyPeriod>();
        for (SensorId layer :
                conditions.base().sensors().stream().map(Sensor::id).sorted().toList()) {
            Map<Key, RunValue> calibrated = values.stream()
                    .filter(value -> value.layer().equals(layer))
                    .collect(Collectors.toMap(RunValue::run, value -> value));
            var edges = new TreeMap<Moment, Double>();
            List<Period> own = conditions.periods().stream()
                    .filter(period -> period.layer().equals(layer))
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

    private static void append(List<SteadyPeriod> all, Period next, @Nullable RunValue channels) {
        SteadyPeriod last = all.isEmpty() ? null : all.get(all.size() - 1);
        if (last == null || !last.period.layer().equals(next.layer())) {
            all.add(new SteadyPeriod(
                    next,
                    next.state().isOn()
                            ? LayerChange.Cause.START
                            : LayerChange.between(next.state().switchedOn(), next.state()),
                    channels));
            return;
        }
        LayerChange.Cause cause = LayerChange.between(last.period.state(), next.state());
        RunValue before = last.channels, now = channels == null ? before : channels;
        if (cause == LayerChange.Cause.START && before != null && now != null) {
            cause = !before.dead().equals(now.dead()) || !before.noisy().equals(now.noisy())
                    ? LayerChange.Cause.CHANNELS
                    : before.scale().value() != now.scale().value() ? LayerChange.Cause.GAIN : cause;
        }
        if (cause == LayerChange.Cause.START) {
            all.set(
                    all.size() - 1,
                    new SteadyPeriod(last.period.until(next.last()), last.cause, before == null ? now : before));
        } else {
            all.add(new SteadyPeriod(next, cause, now));
        }
    }
}
