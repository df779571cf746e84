package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gemtrack.calibration.Mask;
import org.gemtrack.calibration.Pad;
import org.gemtrack.calibration.Pedestals;
import org.gemtrack.detector.Readout;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.calibrate.ChannelFile;
import org.gemtrack.jobs.calibrate.EventReadings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.Offsets;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.jspecify.annotations.Nullable;

/** Turns an event's columns into the hits that are fitted. A hit that is to be left out gets a NaN, and keeps its index. */
public record Preparation(
        Layout layout, Offsets offsets, Mask mask, @Nullable Pedestals pedestals, List<ChannelFile> files)
        implements Serializable {
    /** Reads the tables that the settings name. That of the pedestals is the last of the files. */
    public static Preparation of(InputSettings settings, Layout layout, Storage storage) {
        if (settings.offsets().isAligned() && !layout.has(Field.LAYER)) {
            throw new UserError("input.offsets are for each layer, but the input has no layer column");
        }
        Optional<ChannelFile> mask =
                Optional.ofNullable(settings.mask()).map(file -> ChannelFile.mask(storage, file, layout.address()));
        Optional<ChannelFile> pedestals =
                Optional.ofNullable(settings.pedestals()).map(file -> ChannelFile.pedestals(storage, file, layout));
        return new Preparation(
                layout,
                settings.offsets(),
                mask.map(ChannelFile::asMask).orElse(Mask.NONE),
                pedestals.map(ChannelFile::asPedestals).orElse(null),
                Stream.concat(mask.stream(), pedestals.stream()).toList());
    }

    Preparation withHot(Map<Integer, Set<Pad>> hot) {
        return new Preparation(layout, offsets, new Mask(mask.pads(), hot), pedestals, files);
    }

    /** Returns one that gives the place of every hit. */
    Preparation unmasked() {
        return new Preparation(layout, offsets, Mask.NONE, null, List.of());
    }

    public Readout readout(RawEvent event) {
        if (!layout.has(Field.CHANNEL)) {
            return new Readout(hits(event), null);
        }
        var channels = new long[event.size()];
        Arrays.setAll(
                channels,
                hit -> Pad.id(event.index(Field.CHIP, hit, Pad.NONE), event.index(Field.CHANNEL, hit, Pad.NONE)));
        return new Readout(hits(event), channels);
    }

    public Hits hits(RawEvent event) {
        var axes = new double[layout.dimension()][];
        for (int axis = 0; axis < axes.length; axis++) {
            axes[axis] = offsets.moved(
                    axis,
                    event.column(Field.AXES.get(axis)),
                    layout.has(Field.LAYER) ? event.column(Field.LAYER) : null);
        }
        int[] layers = layout.has(Field.LAYER) ? layers(event, axes) : null;
        Hits hits = layers == null ? Hits.of(axes) : Hits.of(axes).withLayers(layers);
        if (!layout.has(Field.ENERGY)) {
            return hits;
        }
        try {
            return hits.withEnergies(
                    pedestals == null
                            ? event.column(Field.ENERGY)
                            : pedestals.subtract(new EventReadings(event), hits));
        } catch (Pedestals.Missing e) {
            throw new UserError(
                    "%s has no pedestal for %s; add it, or mask the channel",
                    files.get(files.size() - 1).name(), String.valueOf(e.getMessage()));
        }
    }

    private int[] layers(RawEvent event, double[][] axes) {
        double[] column = event.column(Field.LAYER);
        var readings = new EventReadings(event);
        var layers = new int[column.length];
        for (int hit = 0; hit < layers.length; hit++) {
            // A hit without a layer is left out, and must not bring a layer 0 into being.
            layers[hit] = (int)
                    (Double.isNaN(column[hit])
                            ? Arrays.stream(column)
                                    .filter(Double::isFinite)
                                    .findFirst()
                                    .orElse(0)
                            : column[hit]);
            if (Double.isNaN(column[hit]) || mask.hides(layers[hit], readings, hit)) {
                axes[0] = axes[0] == event.column(Field.X) ? axes[0].clone() : axes[0];
                axes[0][hit] = Double.NaN;
            }
        }
        return layers;
    }
}
