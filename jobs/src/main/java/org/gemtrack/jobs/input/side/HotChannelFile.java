package org.gemtrack.jobs.input.side;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Period;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Layout;

/** The text file that lists hot channels: a row for each, with its layer, its chip and channel if known, and its place. */
public final class HotChannelFile {
    static final String SET = "hot_set";

    /** The channels of a layer that are hot together. Set 0 always is. */
    public record HotSet(int layer, int number) {}

    private HotChannelFile() {}

    /** Takes also the sets of channels that are hot only in some periods, as the first period of each. They are numbered from 1. */
    public static String text(Detector detector, List<Period> sets) {
        Axes axes = detector.axes();
        var text = new StringBuilder(String.join(
                        ",",
                        Stream.concat(Stream.of("layer", "chip", "channel"), places(axes))
                                .toList())
                + (sets.isEmpty() ? "" : "," + SET));
        detector.sensors()
                .forEach(sensor -> sensor.hot()
                        .forEach(hot -> text.append(row(sensor.layer(), hot, axes) + (sets.isEmpty() ? "" : ","))));
        IntStream.range(0, sets.size())
                .forEach(k -> new TreeSet<>(sets.get(k).state().hot())
                        .forEach(hot -> text.append(row(sets.get(k).layer(), hot, axes) + "," + (k + 1))));
        return text + "\n";
    }

    private static String row(int layer, Channel hot, Axes axes) {
        Pad pad = Pad.of(hot.id());
        return "\n" + layer + "," + part(pad.chip()) + "," + part(pad.channel()) + "," + shortest(hot.u())
                + (axes.across() == 1 ? "" : "," + shortest(hot.v()));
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

    /** Returns each set's. A chip and a channel are kept only if the events have the same columns. */
    public static Map<HotSet, List<Channel>> read(Storage storage, String file, Axes axes, Layout layout) {
        List<String> columns = Stream.concat(Stream.of("layer"), places(axes)).toList();
        var channels = new HashMap<HotSet, List<Channel>>();
        SideTable.read(
                storage, file, columns, ". To leave out channels by their numbers alone, use input.mask", row -> {
                    int chip = row.has("chip") ? row.whole("chip") : Pad.NONE,
                            channel = row.has("channel") ? row.whole("channel") : Pad.NONE;
                    long id = channel != Pad.NONE && layout.has(Field.CHIP) == (chip != Pad.NONE)
                            ? Pad.id(chip, channel)
                            : Pad.NO_ID;
                    channels.computeIfAbsent(
                                    new HotSet(row.sensor(), row.has(SET) ? row.whole(SET) : 0),
                                    unused -> new ArrayList<>())
                            .add(new Channel(
                                    id,
                                    row.number(columns.get(1)),
                                    columns.size() > 2 ? row.number(columns.get(2)) : 0));
                });
        return channels;
    }
}
