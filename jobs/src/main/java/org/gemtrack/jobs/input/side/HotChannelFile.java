package org.gemtrack.jobs.input.side;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Pad;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.text.TextTable;

/** The text file that lists hot channels: a row for each, with its layer, its chip and channel if known, and its place. */
public final class HotChannelFile {
    private HotChannelFile() {}

    public static String text(Detector detector) {
        Axes axes = detector.axes();
        var text = new StringBuilder(String.join(
                ",",
                Stream.concat(Stream.of("layer", "chip", "channel"), places(axes))
                        .toList()));
        for (Sensor sensor : detector.sensors()) {
            for (Channel hot : sensor.hot()) {
                Pad pad = Pad.of(hot.id());
                text.append("\n" + sensor.layer() + "," + part(pad.chip()) + "," + part(pad.channel()) + ","
                        + shortest(hot.u()));
                text.append(axes.across() == 1 ? "" : "," + shortest(hot.v()));
            }
        }
        return text + "\n";
    }

    private static Stream<String> places(Axes axes) {
        return IntStream.range(0, axes.across())
                .mapToObj(axis -> Field.AXES.get(axes.across(axis)).label());
    }

    private static String part(int number) {
        return number == Pad.NONE ? "" : Integer.toString(number);
    }

    /** Most inputs are in single precision, and a place needs to match only as well as that. */
    private static String shortest(double place) {
        return place == (float) place ? Float.toString((float) place) : Double.toString(place);
    }

    /** Returns each layer's. A chip and a channel are kept only if the events have the same columns. */
    public static Map<Integer, List<Channel>> read(Storage storage, String file, Axes axes, Layout layout) {
        try (var table = new TextTable(storage.open(file), file, Field.LAYER.label())) {
            List<String> needed =
                    Stream.concat(Stream.of("layer"), places(axes)).toList();
            int[] columns = needed.stream().mapToInt(table::column).toArray();
            if (Arrays.stream(columns).anyMatch(column -> column < 0)) {
                throw new UserError(
                        "%s: expected a header with the columns %s. To leave out channels by their numbers alone, use input.mask",
                        file, String.join(", ", needed));
            }
            var channels = new TreeMap<Integer, List<Channel>>();
            while (table.next()) {
                int chip = part(table, Field.CHIP), channel = part(table, Field.CHANNEL);
                channels.computeIfAbsent(ChannelTable.index(table, columns[0]), unused -> new ArrayList<>())
                        .add(new Channel(
                                channel != Pad.NONE && layout.has(Field.CHIP) == (chip != Pad.NONE)
                                        ? Pad.id(chip, channel)
                                        : Pad.NO_ID,
                                ChannelTable.value(table, columns[1]),
                                columns.length > 2 ? ChannelTable.value(table, columns[2]) : 0));
            }
            return channels;
        } catch (IOException e) {
            throw new UserError("cannot read %s: %s", file, String.valueOf(e.getMessage()));
        }
    }

    private static int part(TextTable table, Field field) {
        int column = table.column(field.label());
        return column < 0 || Double.isNaN(table.number(column)) ? Pad.NONE : ChannelTable.index(table, column);
    }
}
