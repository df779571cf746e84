package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.ChannelTable;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.Pad;
import org.gemtrack.jobs.input.RawEvent;

/**
 * What each channel reads without a signal.
 *
 * @param values by layer and pad
 */
public record Pedestals(String file, Map<Integer, Map<Pad, Double>> values) implements Serializable {
    public static Pedestals read(Storage storage, String file, Layout layout) {
        if (!layout.has(Field.LAYER) || !layout.has(Field.ENERGY)) {
            throw new UserError("input.pedestals needs an input with the columns layer and energy");
        }
        var values = new HashMap<Integer, Map<Pad, Double>>();
        ChannelTable.read(storage, file, layout.address(), List.of("pedestal"))
                .forEach((address, row) -> values.computeIfAbsent(address.get(0), unused -> new HashMap<>())
                        .put(Pad.at(address, layout.address()), row.get(0)));
        return new Pedestals(file, values);
    }

    /** Returns the energies less their pedestals. A hit that is left out needs none. */
    public double[] subtract(RawEvent event, Hits hits) {
        double[] energies = event.column(Field.ENERGY).clone();
        for (int hit = 0; hit < energies.length; hit++) {
            Pad pad = Pad.of(event, hit);
            Double pedestal = values.getOrDefault(hits.layer(hit), Map.of()).get(pad);
            if (pedestal == null && hits.isFinite(hit)) {
                throw new UserError(
                        "%s has no pedestal for %s; add it, or mask the channel", file, pad.show(hits.layer(hit)));
            }
            energies[hit] -= pedestal == null ? 0 : pedestal;
        }
        return energies;
    }
}
