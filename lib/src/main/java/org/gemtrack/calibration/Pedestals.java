package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Map;
import org.gemtrack.hits.Hits;

/**
 * What each channel reads without a signal.
 *
 * @param values by layer and pad
 */
public record Pedestals(Map<Integer, Map<Pad, Double>> values) implements Serializable {
    /** A hit is on a channel that has no pedestal. The message names the channel. */
    public static final class Missing extends Exception {
        private static final long serialVersionUID = 1;

        Missing(String channel) {
            super(channel);
        }
    }

    /** Returns the energies less their pedestals. A hit that is left out needs none. */
    public double[] subtract(Readings readings, Hits hits) throws Missing {
        double[] energies = readings.energies().clone();
        for (int hit = 0; hit < energies.length; hit++) {
            Pad pad = readings.pad(hit);
            Double pedestal = values.getOrDefault(hits.layer(hit), Map.of()).get(pad);
            if (pedestal == null && hits.isFinite(hit)) {
                throw new Missing(pad.show(hits.layer(hit)));
            }
            energies[hit] -= pedestal == null ? 0 : pedestal;
        }
        return energies;
    }
}
