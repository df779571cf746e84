package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.Mask;
import org.gemtrack.jobs.calibrate.Pedestals;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.Placement;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.jspecify.annotations.Nullable;

/** Turns an event's columns into the hits that are fitted. A hit that is to be left out gets a NaN, and keeps its index. */
public record Preparation(
        Layout layout,
        Placement placement,
        Mask mask,
        @Nullable Pedestals pedestals) implements Serializable {
    /** Reads the tables that the settings name. */
    public static Preparation of(InputSettings settings, Layout layout, Storage storage) {
        if (settings.placement().isAligned() && !layout.has(Field.LAYER)) {
            throw new UserError("input.offsets are for each layer, but the input has no layer column");
        }
        String pedestals = settings.pedestals();
        return new Preparation(
                layout,
                settings.placement(),
                Mask.read(storage, settings.mask(), layout.address()),
                pedestals == null ? null : Pedestals.read(storage, pedestals, layout));
    }

    /** Changes the event's coordinates, so it is called once for each. */
    public Hits hits(RawEvent event) {
        var axes = new double[layout.dimension()][];
        for (int axis = 0; axis < axes.length; axis++) {
            axes[axis] = event.column(Field.AXES.get(axis));
            placement.move(axis, axes[axis], layout.has(Field.LAYER) ? event.column(Field.LAYER) : null);
        }
        int[] layers = layout.has(Field.LAYER) ? layers(event) : null;
        Hits hits = layers == null ? Hits.of(axes) : Hits.of(axes).withLayers(layers);
        if (!layout.has(Field.ENERGY)) {
            return hits;
        }
        return hits.withEnergies(pedestals == null ? event.column(Field.ENERGY) : pedestals.subtract(event, hits));
    }

    private int[] layers(RawEvent event) {
        double[] column = event.column(Field.LAYER);
        var layers = new int[column.length];
        for (int hit = 0; hit < layers.length; hit++) {
            layers[hit] = (int) column[hit];
            if (Double.isNaN(column[hit]) || mask.hides(event, hit)) {
                event.column(Field.X)[hit] = Double.NaN;
            }
        }
        return layers;
    }
}
