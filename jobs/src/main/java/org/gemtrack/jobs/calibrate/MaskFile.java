package org.gemtrack.jobs.calibrate;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gemtrack.calibration.Mask;
import org.gemtrack.calibration.Pad;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.ChannelTable;
import org.jspecify.annotations.Nullable;

/** Reads the channels that the user leaves out. */
public final class MaskFile {
    private MaskFile() {}

    /** Reads a mask file, if one is named. It has a column for each of layer, chip and channel that the events have. */
    public static Mask read(Storage storage, @Nullable String file, List<Field> address) {
        var pads = new HashMap<Integer, Set<Pad>>();
        if (file != null) {
            if (!address.contains(Field.LAYER)) {
                throw new UserError("input.mask names channels by their layer, but the input has no layer column");
            }
            for (List<Integer> row :
                    ChannelTable.read(storage, file, address, List.of()).keySet()) {
                pads.computeIfAbsent(row.get(0), unused -> new HashSet<>()).add(ChannelTable.pad(row, address));
            }
        }
        return new Mask(pads, Map.of());
    }
}
