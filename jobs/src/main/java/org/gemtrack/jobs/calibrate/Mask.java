package org.gemtrack.jobs.calibrate;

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
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.ChannelTable;
import org.gemtrack.jobs.input.Pad;
import org.gemtrack.jobs.input.RawEvent;
import org.jspecify.annotations.Nullable;

/**
 * The channels that are left out.
 *
 * @param pads those of each layer that the user masked
 * @param hot those that were found to fire by themselves
 */
public record Mask(Map<Integer, Set<Pad>> pads, Map<Integer, Set<Pad>> hot) implements Serializable {
    /** Reads a mask file, if one is named. It has a column for each of layer, chip and channel that the events have. */
    public static Mask read(Storage storage, @Nullable String file, List<Field> address) {
        var pads = new HashMap<Integer, Set<Pad>>();
        if (file != null) {

            if (!address.contains(Field.LAYER)) {
                throw new UserError("input.mask names channels by their layer, but the input has no layer column");
            }
            for (List<Integer> row :
                    ChannelTable.read(storage, file, address, List.of()).keySet()) {
                pads.computeIfAbsent(row.get(0), unused -> new HashSet<>()).add(Pad.at(row, address));
            }
        }
        return new Mask(pads, Map.of());
    }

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

    public boolean hides(RawEvent event, int hit) {
        Set<Pad> masked = pads.isEmpty() ? null : pads.get((int) event.column(Field.LAYER)[hit]);
        return masked != null && masked.contains(Pad.of(event, hit));
    }

    /** Marks the masked channels of some layers. */
    public Collection<LayerSpectra> mark(Collection<LayerSpectra> layers) {
        for (LayerSpectra layer : layers) {
            for (Pad pad : hot.getOrDefault(layer.layer, Set.of())) {
                LayerSpectra.tally(layer.pads, pad).mask(true);
            }
            for (Pad pad : pads.getOrDefault(layer.layer, Set.of())) {
                LayerSpectra.tally(layer.pads, pad).mask(false);
            }
        }
        return layers;
    }

    /** Returns an empty set of spectra for each layer with a masked channel, since such a layer may have no hit. */
    public List<LayerSpectra> layers() {
        return Stream.concat(pads.keySet().stream(), hot.keySet().stream())
                .distinct()
                .map(LayerSpectra::new)
                .toList();
    }
}
