package org.gemtrack.jobs.input.side;

import java.util.ArrayList;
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
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;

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
        List<String> columns = Stream.concat(Stream.of("layer"), places(axes)).toList();
        var channels = new TreeMap<Integer, List<Channel>>();
        SideTable.read(
                storage, file, columns, ". To leave out channels by their numbers alone, use input.mask", row -> {
                    int chip = row.has("chip") ? row.whole("chip") : Pad.NONE,
                            channel = row.has("channel") ? row.whole("channel") : Pad.NONE;
                    long id = channel != Pad.NONE && layout.has(Field.CHIP) == (chip != Pad.NONE)
                            ? Pad.id(chip, channel)
                            : Pad.NO_ID;
                    channels.computeIfAbsent(row.whole("layer"), unused -> new ArrayList<>())
                            .add(new Channel(
                                    id,
                                    row.number(columns.get(1)),
                                    columns.size() > 2 ? row.number(columns.get(2)) : 0));
                });
        return channels;
    }
}
