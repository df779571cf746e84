package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;

/**
 * The MIP value of each channel that has one.
 *
 * @param byChip whether they tell chips apart. If not, the pads have no chip; and likewise for channels
 * @param gains by layer and run, what the values must be multiplied by
 */
public record Constants(
        Map<SensorId, Map<Pad, Double>> values,
        boolean byChip,
        boolean byChannel,
        Map<SensorId, NavigableMap<Key, Double>> gains)
        implements Serializable {
    public static Constants of(
            List<ChannelValue> channels,
            boolean byChip,
            boolean byChannel,
            Map<SensorId, NavigableMap<Key, Double>> gains) {
        var values = new HashMap<SensorId, Map<Pad, Double>>();
        for (ChannelValue row : channels) {
            if (row.peak().isFitted() && row.health().isUsable()) {
                values.computeIfAbsent(row.layer(), unused -> new HashMap<>())
                        .put(row.pad().keeping(byChip, byChannel), row.mpv());
            }
        }
        return new Constants(values, byChip, byChannel, gains);
    }

    /** Returns NaN for a channel without one. A run that is not known has the gain of the one before it, or else the first. */
    double of(SensorId layer, long id, Key run) {
        Map.Entry<Key, Double> gain =
                gains.getOrDefault(layer, Collections.emptyNavigableMap()).floorEntry(run);
        return values.getOrDefault(layer, Map.of()).getOrDefault(Pad.of(id).keeping(byChip, byChannel), Double.NaN)
                * (gain == null || run.hasNull() ? 1 : gain.getValue());
    }

    /** Tells whether they have gains by run, and none for this one. */
    public boolean lacks(Key run) {
        return !gains.isEmpty() && gains.values().stream().noneMatch(runs -> runs.containsKey(run));
    }
}
