package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.jspecify.annotations.Nullable;

/**
 * What the detector is like in the course of an input. Every step asks here for the detector of its event. Immutable.
 */
public final class Conditions implements Serializable {
    private final Detector base;
    private final Map<Key, Beam> beams;
    private final Map<Key, Map<SensorId, Response>> responses;
    private final List<Period> periods;
    private final Map<SensorId, NavigableMap<Moment, Period>> byLayer = new HashMap<>();

    /** By layer and run. */
    private final Map<SensorId, NavigableMap<Key, Outline>> sensorEdges = new HashMap<>();

    /** The moments at which any layer's state may change. */
    private final NavigableSet<Moment> edges = new TreeSet<>();

    /** What all events with one detector share. */
    public record Epoch(@Nullable Moment edge, Key run) {}

    public Conditions(Detector always) {
        this(always, Map.of(), Map.of(), List.of());
    }

    /**
     * Takes what changes.
     *
     * @param base the detector wherever nothing else is said
     * @param beams by run
     * @param responses by run, and then by layer
     */
    public Conditions(
            Detector base, Map<Key, Beam> beams, Map<Key, Map<SensorId, Response>> responses, List<Period> periods) {
        this.base = base;
        this.beams = beams;
        this.responses = responses;
        this.periods = periods;
        responses.forEach((run, layers) -> layers.forEach((layer, response) -> {
            if (response.hasEdges()) {
                sensorEdges.computeIfAbsent(layer, unused -> new TreeMap<>()).put(run, response.edges());
            }
        }));
        for (Period period : periods) {
            byLayer.computeIfAbsent(period.layer(), unused -> new TreeMap<>()).put(period.first(), period);
            edges.addAll(List.of(period.first(), period.last().plus(1)));
        }
    }

    public Conditions with(Detector other) {
        return new Conditions(other, beams, responses, periods);
    }

    public Conditions withBeams(Map<Key, Beam> others) {
        return new Conditions(base, others, responses, periods);
    }

    public Conditions withResponses(Map<Key, Map<SensorId, Response>> others) {
        return new Conditions(base, beams, others, periods);
    }

    public Conditions withPeriods(List<Period> others) {
        return new Conditions(base, beams, responses, others);
    }

    public Detector base() {
        return base;
    }

    public Map<Key, Beam> beams() {
        return beams;
    }

    public Map<Key, Map<SensorId, Response>> responses() {
        return responses;
    }

    public List<Period> periods() {
        return periods;
    }

    public Beam beam(Key run) {
        return beams.getOrDefault(run, base.beam());
    }

    /** A run that shows no edges of a layer has those of the last run that does, or else of the first. */
    public Response response(Key run, SensorId layer) {
        Response own = responses.getOrDefault(run, Map.of()).getOrDefault(layer, Response.PLAIN);
        NavigableMap<Key, Outline> known = sensorEdges.get(layer);
        return known == null
                ? own
                : own.within(Objects.requireNonNullElse(known.floorEntry(run), known.firstEntry())
                        .getValue());
    }

    private boolean knows(Key run) {
        return beams.containsKey(run) || responses.containsKey(run) || !sensorEdges.isEmpty();
    }

    public Epoch epoch(Readout event) {
        return new Epoch(
                edges.isEmpty() ? null : edges.floor(Moment.of(event)), knows(event.run()) ? event.run() : Key.NONE);
    }

    /** After a period, a layer stays where it was until the next. Before its first, it is as in the base. */
    public LayerState state(SensorId layer, Moment moment) {
        Map.Entry<Moment, Period> floor =
                byLayer.getOrDefault(layer, Collections.emptyNavigableMap()).floorEntry(moment);
        if (floor == null) {
            return LayerState.at(base.sensor(layer).placement());
        }
        Period period = floor.getValue();
        return moment.isAfter(period.last()) ? period.state().switchedOn() : period.state();
    }

    /** Returns each slot's. */
    public List<LayerState> states(Moment moment) {
        return base.sensors().stream().map(sensor -> state(sensor.id(), moment)).toList();
    }

    public Detector at(Moment moment) {
        if (periods.isEmpty() && !knows(moment.run())) {
            return base;
        }
        return base.with(beam(moment.run())).map(sensor -> {
            Sensor placed = byLayer.containsKey(sensor.id())
                    ? state(sensor.id(), moment).applyTo(sensor)
                    : sensor;
            return placed.with(response(moment.run(), sensor.id()));
        });
    }
}
