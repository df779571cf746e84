package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Map;
import java.util.function.IntPredicate;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;

/**
 * What each channel reads without a signal.
 *
 * @param values by layer and pad
 */
public record Pedestals(Map<Integer, Map<Pad, Double>> values) implements Serializable {
    /** A hit is on a channel that has no pedestal. The message names the channel. */
    public static final class Missing extends Exception {

        Missing(String channel) {
            super(channel);
        }
    }

    /** Returns the energies less their pedestals. A hit that is left out needs none. */
    public double[] subtract(Readout event, IntPredicate isMasked) throws Missing {
        Hits hits = event.hits();
        var energies = new double[hits.size()];
        for (int hit = 0; hit < energies.length; hit++) {
            Pad pad = Pad.of(event.pad(hit));
            Double pedestal = values.getOrDefault(hits.layer(hit), Map.of()).get(pad);
            if (pedestal == null && hits.isFinite(hit) && !isMasked.test(hit)) {
                throw new Missing(pad.show(SensorId.of(hits.layer(hit))));
            }
            energies[hit] = hits.energy(hit) - (pedestal == null ? 0 : pedestal);
        }
        return energies;
    }
}
