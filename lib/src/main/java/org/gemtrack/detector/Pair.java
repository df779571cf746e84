package org.gemtrack.detector;

import java.io.Serializable;

/** A value for each of a layer's two axes. */
public record Pair(double u, double v) implements Serializable {
    public static final Pair ZERO = new Pair(0, 0);

    /** Returns u for 0, and v for 1. */
    public double at(int axis) {
        return axis == 0 ? u : v;
    }

    public Pair plus(Pair other) {
        return new Pair(u + other.u, v + other.v);
    }

    public Pair minus(Pair other) {
        return new Pair(u - other.u, v - other.v);
    }

    public Pair times(double factor) {
        return new Pair(u * factor, v * factor);
    }

    public double length() {
        return Math.hypot(u, v);
    }
}
