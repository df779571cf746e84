package org.gemtrack.jobs.config;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.geometry.Axes;

/** What the input can say about a hit. */
public enum Field {
    X,
    Y,
    Z,
    LAYER,
    CHIP,
    CHANNEL,
    ENERGY,
    TIME;

    /** The fields that number a channel. */
    public static final List<Field> ADDRESS = List.of(LAYER, CHIP, CHANNEL);

    public static final List<Field> AXES = List.of(X, Y, Z);

    /** Returns the name of an axis. Those beyond z are x4, x5 and so on. */
    public static String axis(int axis) {
        return axis < AXES.size() ? AXES.get(axis).label() : "x" + (axis + 1);
    }

    /** Returns the column's usual name. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String setting() {
        return "input.columns." + label();
    }

    public static List<String> labels(List<Field> fields) {
        return fields.stream().map(Field::label).toList();
    }

    /** Returns the names of the first two axes across layers with some unit normal. */
    public static List<String> across(double[] normal) {
        return Stream.concat(
                        IntStream.range(0, normal.length)
                                .filter(Axes.of(normal)::isAcross)
                                .mapToObj(Field::axis),
                        Stream.of(""))
                .limit(2)
                .toList();
    }
}
