package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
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
    /** Adds a detector's hot channels, where they have numbers. */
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

    public boolean hides(int layer, Readings readings, int hit) {
        Set<Pad> masked = pads.isEmpty() ? null : pads.get(layer);
        return masked != null && masked.contains(readings.pad(hit));
    }

    /** Marks the masked channels of some layers. */
    public <S extends LayerSpectra<?>> Collection<S> mark(Collection<S> layers) {
        for (S layer : layers) {
            for (Pad pad : hot.getOrDefault(layer.layer(), Set.of())) {
                LayerSpectra.tally(layer.pads(), pad).mask(true);
            }
            for (Pad pad : pads.getOrDefault(layer.layer(), Set.of())) {
                LayerSpectra.tally(layer.pads(), pad).mask(false);
            }
        }
        return layers;
    }

    /** Returns an empty set of spectra for each layer with a masked channel, since such a layer may have no hit. */
    public <R extends Comparable<R> & Serializable> List<LayerSpectra<R>> layers() {
        return Stream.concat(pads.keySet().stream(), hot.keySet().stream())
                .distinct()
                .map(LayerSpectra<R>::new)
                .toList();
    }
}
