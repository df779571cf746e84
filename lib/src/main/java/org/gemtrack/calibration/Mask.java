package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;

/**
 * The channels that are left out.
 *
 * @param pads those of each layer that the user masked
 * @param hot those that were found to fire by themselves
 */
public record Mask(Map<Integer, Set<Pad>> pads, Map<Integer, Set<Pad>> hot) implements Serializable {
    public static final Mask NONE = new Mask(Map.of(), Map.of());

    /** Takes a detector's hot channels, where they have numbers. */
    public Mask withHot(Detector detector) {
        var found = new HashMap<Integer, Set<Pad>>();
        for (Sensor sensor : detector.sensors()) {
            sensor.hot().channels().stream()
                    .filter(channel -> channel.id() != Channel.NO_ID)
                    .forEach(channel -> found.computeIfAbsent(sensor.layer(), unused -> new HashSet<>())
                            .add(Pad.of(channel.id())));
        }
        return new Mask(pads, found);
    }

    public boolean isEmpty() {
        return pads.isEmpty() && hot.isEmpty();
    }

    public boolean hides(int layer, Readings readings, int hit) {
        return !isEmpty() && (has(pads, layer, readings.pad(hit)) || has(hot, layer, readings.pad(hit)));
    }

    private static boolean has(Map<Integer, Set<Pad>> layers, int layer, Pad pad) {
        return layers.getOrDefault(layer, Set.of()).contains(pad);
    }

    Set<Pad> of(int layer) {
        var all = new HashSet<>(pads.getOrDefault(layer, Set.of()));
        all.addAll(hot.getOrDefault(layer, Set.of()));
        return all;
    }

    /** Marks a layer's masked channels, but invents none that its numbering rules out. */
    public void mark(LayerSpectra<?> spectra, LayerCalibration.Rules rules) {
        int layer = spectra.layer();
        var numbering = new Numbering();
        spectra.pads().keySet().forEach(pad -> numbering.add(layer, pad.chip(), pad.channel()));
        for (Pad pad : of(layer)) {
            if (numbering.fault(layer, pad, rules, true).isEmpty()) {
                LayerSpectra.tally(spectra.pads(), pad).mask(!has(pads, layer, pad));
            }
        }
    }
}
