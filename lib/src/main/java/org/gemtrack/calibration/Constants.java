package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.event.Pad;

/**
 * The MIP value of each channel that has one.
 *
 * @param byChip whether they tell chips apart. If not, the pads have no chip; and likewise for channels
 */
public record Constants(Map<Integer, Map<Pad, Double>> values, boolean byChip, boolean byChannel)
        implements Serializable {
    public static Constants of(List<ChannelValue> channels, boolean byChip, boolean byChannel) {
        var values = new HashMap<Integer, Map<Pad, Double>>();
        for (ChannelValue row : channels) {
            if (row.peak().isFitted() && row.health().isUsable()) {
                values.computeIfAbsent(row.layer(), unused -> new HashMap<>())
                        .put(row.pad().keeping(byChip, byChannel), row.mpv());
            }
        }
        return new Constants(values, byChip, byChannel);
    }

    /** Returns NaN for a channel without one. */
    double of(int layer, long id) {
        var pad = Pad.of(id).keeping(byChip, byChannel);
        return values.getOrDefault(layer, Map.of()).getOrDefault(pad, Double.NaN);
    }
}
