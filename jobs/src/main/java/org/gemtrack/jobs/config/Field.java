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

    /** Returns the column's usual name. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public String setting() {
        return "input.columns." + label();
    }
}
