package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.Mask;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;

/** Turns an event's columns into the hits that are fitted. A hit that is to be left out gets a NaN, and keeps its index. */
public record Preparation(Layout layout, Mask mask) implements Serializable {
    /** Reads the tables that the settings name. */
    public static Preparation of(InputSettings settings, Layout layout, Storage storage) {
        return new Preparation(layout, Mask.read(storage, settings.mask(), layout.address()));
    }

    public Hits hits(RawEvent event) {
        var axes = new double[layout.dimension()][];
        for (int axis = 0; axis < axes.length; axis++) {
            axes[axis] = event.column(Field.AXES.get(axis));
        }
        int[] layers = layout.has(Field.LAYER) ? layers(event) : null;
        Hits hits = Hits.of(axes);
        hits = layers == null ? hits : hits.withLayers(layers);
        return layout.has(Field.ENERGY) ? hits.withEnergies(event.column(Field.ENERGY)) : hits;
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
