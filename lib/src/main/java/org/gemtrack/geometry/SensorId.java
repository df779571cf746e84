package org.gemtrack.geometry;

import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Names a sensor: a whole layer, or one side of a layer of strips. Each side has its own pitch, place and efficiency.
 *
 * @param number its layer's
 * @param axis the one that a side measures, which is 0 for x and 1 for y; negative for a whole layer
 */
public record SensorId(int number, int axis) implements Serializable, Comparable<SensorId> {
    public static final int WHOLE = -1;

    private static final Pattern NAME = Pattern.compile("(?i)(-?\\d{1,9})([xy]?)");

    public static SensorId of(int layer) {
        return new SensorId(layer, WHOLE);
    }

    /** Reads a name such as {@code 3} or {@code 2x}. */
    public static Optional<SensorId> parse(String word) {
        Matcher name = NAME.matcher(word);
        return name.matches() ? Optional.of(of(Integer.parseInt(name.group(1)), name.group(2))) : Optional.empty();
    }

    /** Takes x or y for a side, and anything else for a whole layer. */
    public static SensorId of(int layer, @Nullable String side) {
        return new SensorId(layer, "x".equalsIgnoreCase(side) ? 0 : "y".equalsIgnoreCase(side) ? 1 : WHOLE);
    }

    public boolean isSide() {
        return axis != WHOLE;
    }

    /** Returns x or y for a side. */
    public @Nullable String side() {
        return isSide() ? List.of("x", "y").get(axis) : null;
    }

    /** Tells whether it measures one of the input's two axes across the layers. */
    public boolean measures(int inputAxis) {
        return axis != 1 - inputAxis;
    }

    /** Returns which of its own coordinates holds one of the input's two. A side's first is the one that it measures. */
    public int own(int inputAxis) {
        return axis == 1 ? 1 - inputAxis : inputAxis;
    }

    /** Tells whether some names include it. A layer stands for both of its sides. */
    public boolean isAmong(Set<SensorId> named) {
        return named.contains(this) || named.contains(of(number));
    }

    /** Returns where it is drawn along an axis of layers. */
    public double drawn() {
        return isSide() ? number + 0.3 * axis - 0.15 : number;
    }

    @Override
    public int compareTo(SensorId other) {
        return number == other.number ? Integer.compare(axis, other.axis) : Integer.compare(number, other.number);
    }

    @Override
    public String toString() {
        return number + Objects.requireNonNullElse(side(), "");
    }
}
