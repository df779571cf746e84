package org.gemtrack.jobs.input.side;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.gemtrack.calibration.LayerCalibration;
import org.gemtrack.calibration.Numbering;
import org.gemtrack.calibration.Pedestals;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;

/**
 * The channels that a mask or a table of pedestals names, to check against the data.
 *
 * @param strict whether its channels must lie within the numbers that hits have. A table of pedestals lists unlit ones too
 */
public record ChannelFile(String name, List<Row> rows, boolean strict) implements Serializable {
    private static final int MOST_NAMED = 3;

    /** A row, with its values after those that number its channel. */
    public record Row(long line, int layer, Pad pad, List<Double> values) implements Serializable {}

    public static ChannelFile mask(Storage storage, String file, List<Field> address) {
        if (!address.contains(Field.LAYER)) {
            throw new UserError("input.mask names channels by their layer, but the input has no layer column");
        }
        return read(storage, file, address, List.of(), true);
    }

    public static ChannelFile pedestals(Storage storage, String file, Layout layout) {
        if (!layout.has(Field.LAYER) || !layout.has(Field.ENERGY)) {
            throw new UserError("input.pedestals needs an input with the columns layer and energy");
        }
        return read(storage, file, layout.address(), List.of("pedestal"), false);
    }

    public static ChannelFile read(
            Storage storage, String file, List<Field> address, List<String> values, boolean strict) {
        var rows = new ArrayList<Row>();
        ChannelTable.read(storage, file, address, values)
                .forEach((place, row) ->
                        rows.add(new Row(row.line(), place.get(0), ChannelTable.pad(place, address), row.values())));
        return new ChannelFile(file, rows, strict);
    }

    /** Returns the mask of each layer that it names. */
    public Map<SensorId, ChannelMask> asMasks() {
        return rows.stream()
                .collect(Collectors.groupingBy(
                        row -> SensorId.of(row.layer),
                        Collectors.mapping(
                                row -> new Channel(row.pad.id(), Double.NaN, Double.NaN),
                                Collectors.collectingAndThen(Collectors.toList(), ChannelMask.NONE::withNamed))));
    }

    public Pedestals asPedestals() {
        return new Pedestals(rows.stream()
                .collect(Collectors.groupingBy(Row::layer, Collectors.toMap(Row::pad, row -> row.values.get(0)))));
    }

    /** Returns a warning if some rows name channels that the data cannot have. */
    public List<String> warnings(Numbering seen, LayerCalibration.Rules rules) {
        List<String> faults = rows.stream()
                .flatMap(row -> seen.fault(row.layer, row.pad, rules, strict).stream()
                        .map(fault -> name + ":" + row.line + " names " + row.pad.show(SensorId.of(row.layer))
                                + ", but " + fault + "."))
                .toList();
        String more = faults.size() > MOST_NAMED ? " So it is in " + (faults.size() - MOST_NAMED) + " more rows." : "";
        return faults.isEmpty()
                ? List.of()
                : List.of(String.join(" ", faults.subList(0, Math.min(MOST_NAMED, faults.size()))) + more
                        + " Such a row has no effect, unless its channel exists and only lacks hits.");
    }
}
