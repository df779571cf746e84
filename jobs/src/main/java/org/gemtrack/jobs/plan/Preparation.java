package org.gemtrack.jobs.plan;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.gemtrack.calibration.Pedestals;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.Offsets;
import org.gemtrack.jobs.config.PixelSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.side.BeamFile;
import org.gemtrack.jobs.input.side.ChannelFile;
import org.gemtrack.jobs.input.side.HotChannelFile;
import org.gemtrack.jobs.input.side.PeriodFile;
import org.gemtrack.jobs.input.side.PixelMaskFile;
import org.gemtrack.jobs.input.side.ResponseFile;
import org.gemtrack.survey.Strips;
import org.jspecify.annotations.Nullable;

/**
 * Turns an event's columns into what the library reconstructs: it scales and offsets the hits, subtracts their pedestals, and gives strips to their sides. A hit without a layer gets a NaN, and keeps its index.
 *
 * @param files those of the mask and of the pedestals, in this order, as far as the settings name them
 */
public record Preparation(
        Layout layout,
        Offsets offsets,
        Map<SensorId, ChannelMask> masks,
        @Nullable Pedestals pedestals,
        Set<SensorId> negativeLayers,
        Strips strips,
        PixelSettings pixels,
        Set<SensorId> leftOut,
        Axes axes,
        List<ChannelFile> files)
        implements Serializable {
    /** Reads the tables that the settings name. */
    public static Preparation of(Settings all, Layout layout, Storage storage) {
        InputSettings settings = all.input();
        var axes = Axes.of(all.layers().unitNormal(layout.dimension()));
        if (!settings.strips().sides().isEmpty()
                && (!layout.has(Field.LAYER) || axes.across() < 2 || axes.isOblique())) {
            throw new UserError(
                    "input.x-strips and input.y-strips need an input with the columns layer and z, and layers that lie across one axis");
        }
        if (settings.offsets().isAligned() && !layout.has(Field.LAYER)) {
            throw new UserError("input.offsets are for each layer, but the input has no layer column");
        } else if (!settings.negativeLayers().isEmpty() && !(layout.has(Field.LAYER) && layout.has(Field.ENERGY))) {
            throw new UserError("input.negative-layers needs an input with the columns layer and energy");
        }
        Optional<ChannelFile> mask =
                Optional.ofNullable(settings.mask()).map(file -> ChannelFile.mask(storage, file, layout.address()));
        Optional<ChannelFile> pedestals =
                Optional.ofNullable(settings.pedestals()).map(file -> ChannelFile.pedestals(storage, file, layout));
        return new Preparation(
                layout,
                settings.offsets(),
                mask.map(ChannelFile::asMasks).orElse(Map.of()),
                pedestals.map(ChannelFile::asPedestals).orElse(null),
                settings.negativeLayers(),
                settings.strips(),
                settings.pixels(),
                all.detector().leftOut(),
                axes,
                Stream.concat(mask.stream(), pedestals.stream()).toList());
    }

    /**
     * Returns what the settings and their files say of the detector.
     *
     * @param asking what needs the input to have layers, if anything does
     */
    public Description description(Settings settings, Storage storage, @Nullable String asking) {
        if (asking != null && !layout.has(Field.LAYER)) {
            throw new UserError(
                    "%s needs the layer of each hit, but the input has no layer column; if it has another name, give that as input.columns.layer",
                    asking);
        }

        var all = new HashMap<>(masks);
        String file = settings.detector().hotChannels();
        if (file != null) {
            HotChannelFile.read(storage, file, axes, layout)
                    .forEach((set, hot) -> all.put(
                            set.layer(),
                            all.getOrDefault(set.layer(), ChannelMask.NONE)
                                    .plusHot(set.number() == 0 ? hot : List.of())));
        }
        for (SensorId layer : settings.detector().layers()) {
            settings.detector()
                    .maskFile(layer)
                    .ifPresent(name -> all.put(
                            layer,
                            all.getOrDefault(layer, ChannelMask.NONE)
                                    .plusHot(PixelMaskFile.read(
                                            name,
                                            storage.text(name),
                                            Objects.requireNonNull(
                                                    pixels.matrices().get(layer)),
                                            layer.axis()))));
        }
        double[] resolution = settings.finder().resolutions(layout.dimension());
        Description described = settings.detector()
                .description(axes, all, resolution.length == 0 ? null : axes.errorsAcross(resolution));
        if (described.hasOneView()) {
            throw new UserError(
                    "all the strips that are described are parallel, so they fix no line in space; to fit their one view, give the hits as x, z and layer, with a null y and no geometry");
        }
        return described;
    }

    /** Returns what the settings' files say of each run and period. */
    public Conditions conditions(Settings settings, Storage storage, Detector base) {
        DetectorSettings given = settings.detector();
        String hot = given.hotChannels();
        return new Conditions(
                base,
                given.beamFile()
                        .map(file -> BeamFile.read(storage, file, base.description(), layout.runKind()))
                        .orElse(Map.of()),
                given.responseFile()
                        .map(file -> ResponseFile.read(
                                storage, file, base.axes(), layout.runKind(), given.correctsCentroids()))
                        .orElse(Map.of()),
                given.periodFile()
                        .map(file -> new PeriodFile(base.description(), layout)
                                .read(
                                        storage,
                                        file,
                                        hot == null ? null : HotChannelFile.read(storage, hot, base.axes(), layout)))
                        .orElse(List.of()));
    }

    public List<Readout> readouts(List<RawEvent> events) {
        return events.stream().map(this::readout).toList();
    }

    public Readout readout(RawEvent event) {
        double[] signals = event.column(Field.ENERGY);
        Hits hits = signals == null ? places(event) : places(event).withEnergies(signals);
        var readout = new Readout(event.key(), layout.run(event.key()), hits, null, pads(event), signals, times(event));
        Readout net = pedestals == null ? readout : lessPedestals(readout, pedestals);
        Readout sided = strips.sides().isEmpty() ? net : strips.sorted(net, axes);
        return negativeLayers.isEmpty() ? sided : sided.inverted(negativeLayers);
    }

    private double @Nullable [] times(RawEvent event) {
        double[] ticks = event.column(Field.TIME);
        return ticks == null || layout.tick() == 1
                ? ticks
                : Arrays.stream(ticks).map(time -> time * layout.tick()).toArray();
    }

    private Readout lessPedestals(Readout readout, Pedestals table) {
        Hits hits = readout.hits();
        try {
            return readout.with(hits.withEnergies(table.subtract(
                    readout,
                    hit -> masks.getOrDefault(SensorId.of(hits.layer(hit)), ChannelMask.NONE)
                            .isNamed(readout.pad(hit)))));
        } catch (Pedestals.Missing e) {
            throw new UserError(
                    "%s has no pedestal for %s; add it, or mask the channel",
                    files.get(files.size() - 1).name(), String.valueOf(e.getMessage()));
        }
    }

    private Hits places(RawEvent event) {
        double[] column = event.column(Field.LAYER);
        var places = new double[layout.dimension()][];
        Arrays.setAll(places, axis -> offsets.moved(axis, coordinates(event, axis), column));
        if (column == null) {
            return Hits.of(places);
        }
        var layers = new int[column.length];
        for (int hit = 0; hit < layers.length; hit++) {
            layers[hit] = (int) column[hit];
            if (Double.isNaN(column[hit])) {
                // It takes another hit's layer, so that it brings no layer 0 into being.
                layers[hit] = (int) Arrays.stream(column)
                        .filter(Double::isFinite)
                        .findFirst()
                        .orElse(0);
                int depth = axes.w();
                places[depth] =
                        places[depth] == event.column(Field.AXES.get(depth)) ? places[depth].clone() : places[depth];
                places[depth][hit] = Double.NaN;
            }
        }
        return Hits.of(places).withLayers(layers);
    }

    private static long @Nullable [] pads(RawEvent event) {
        if (event.column(Field.CHIP) == null && event.column(Field.CHANNEL) == null) {
            return null;
        }
        var pads = new long[event.size()];
        for (int hit = 0; hit < pads.length; hit++) {
            pads[hit] = Pad.id(event.index(Field.CHIP, hit, Pad.NONE), event.index(Field.CHANNEL, hit, Pad.NONE));
        }
        return pads;
    }

    private double[] coordinates(RawEvent event, int axis) {
        double[] read = event.column(Field.AXES.get(axis));
        return (axis < 2 ? layout.places().numbered() : layout.places().depthless())
                ? pixels.places(axis, read, event.column(Field.LAYER), leftOut)
                : read;
    }
}
