package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.calibration.Pad;
import org.gemtrack.calibration.Pedestals;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.ChannelTable;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;

/** Pedestals, with the name of their file for messages. */
public record PedestalFile(String file, Pedestals pedestals) implements Serializable {
    public static PedestalFile read(Storage storage, String file, Layout layout) {
        if (!layout.has(Field.LAYER) || !layout.has(Field.ENERGY)) {
            throw new UserError("input.pedestals needs an input with the columns layer and energy");
        }
        var values = new HashMap<Integer, Map<Pad, Double>>();
        ChannelTable.read(storage, file, layout.address(), List.of("pedestal"))
                .forEach((address, row) -> values.computeIfAbsent(address.get(0), unused -> new HashMap<>())
                        .put(ChannelTable.pad(address, layout.address()), row.get(0)));
        return new PedestalFile(file, new Pedestals(values));
    }

    public double[] subtract(RawEvent event, Hits hits) {
        try {
            return pedestals.subtract(new EventReadings(event), hits);
        } catch (Pedestals.Missing e) {
            throw new UserError(
                    "%s has no pedestal for %s; add it, or mask the channel", file, String.valueOf(e.getMessage()));
        }
    }
}
