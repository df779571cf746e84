package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Map;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;

/**
 * What the detector is like in the course of an input. Every step asks here for the detector of its event.
 *
 * @param responses by run, and then by layer
 */
public record Conditions(Detector first, Map<Key, Map<Integer, Response>> responses) implements Serializable {
    public Conditions(Detector always) {
        this(always, Map.of());
    }

    /** Returns what all events with one detector share. */
    public Key epoch(Readout event) {
        return responses.containsKey(event.run()) ? event.run() : Key.NONE;
    }

    public Response response(Key run, int layer) {
        return responses.getOrDefault(run, Map.of()).getOrDefault(layer, Response.PLAIN);
    }

    public Detector in(Key epoch) {
        return responses.containsKey(epoch)
                ? first.with(slot -> first.sensor(slot)
                        .with(response(epoch, first.sensor(slot).layer())))
                : first;
    }
}
