package org.gemtrack.event;

import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The strips of one kind in a layer. Each side is a sensor of its own, with its own pitch, place and efficiency. It goes by a
 * number that no layer has, and people know it by a name such as {@code 2x}.
 */
public final class StripSide {
    /** Layers of strips have numbers from 0 to below this. */
    public static final int MOST_LAYERS = 100_000;

    private static final Pattern NUMBER = Pattern.compile("-2147[2-4]\\d{5}\\b"),
            NAME = Pattern.compile("(0|[1-9]\\d{0,4})([xyXY])");

    private StripSide() {}

    /** Returns the number of a layer's strips that measure the first axis across it, for 0, or the second. */
    public static int of(int layer, int axis) {
        return Integer.MIN_VALUE + 2 * layer + axis;
    }

    public static boolean is(int sensor) {
        return sensor < of(MOST_LAYERS, 0);
    }

    /** Returns the layer of any sensor. */
    public static int layer(int sensor) {
        return is(sensor) ? (sensor - Integer.MIN_VALUE) / 2 : sensor;
    }

    /** Returns the axis that a side measures, or -1 for a whole layer. */
    public static int axis(int sensor) {
        return is(sensor) ? sensor & 1 : -1;
    }

    /** Returns x or y for a side. */
    public static @Nullable String letter(int sensor) {
        return is(sensor) ? axis(sensor) == 0 ? "x" : "y" : null;
    }

    /** Tells whether some layers or sides name a sensor. A layer stands for both of its sides. */
    public static boolean isAmong(int sensor, Set<Integer> named) {
        return named.contains(sensor) || named.contains(layer(sensor));
    }

    /** Returns where a sensor is drawn along an axis of layers. */
    public static double drawn(int sensor) {
        return is(sensor) ? layer(sensor) + 0.3 * axis(sensor) - 0.15 : sensor;
    }

    /** Returns a text with each side's name in place of its number. */
    public static String named(String text) {
        return NUMBER.matcher(text).replaceAll(found -> {
            long sensor = Long.parseLong(found.group());
            return sensor == (int) sensor && is((int) sensor)
                    ? layer((int) sensor) + Objects.requireNonNull(letter((int) sensor))
                    : found.group();
        });
    }

    /** Returns the number of the side that a word names, if it names one. */
    public static OptionalInt parse(String word) {
        Matcher name = NAME.matcher(word);
        return name.matches()
                ? OptionalInt.of(
                        of(Integer.parseInt(name.group(1)), name.group(2).equalsIgnoreCase("x") ? 0 : 1))
                : OptionalInt.empty();
    }
}
