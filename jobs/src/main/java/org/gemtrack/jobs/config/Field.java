package org.gemtrack.jobs.config;

import java.util.List;
import java.util.Locale;

/** What the input can say about a hit. */
public enum Field {
    X,
    Y,
    Z,
    LAYER,
    CHIP,
    CHANNEL,
    ENERGY;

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
}
