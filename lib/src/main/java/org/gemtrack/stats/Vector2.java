package org.gemtrack.stats;

import java.io.Serializable;

/** A value for each of a layer's two axes. */
public record Vector2(double u, double v) implements Serializable {
    public static final Vector2 ZERO = new Vector2(0, 0);

    /** Returns u for 0, and v for 1. */
    public double at(int axis) {
        return axis == 0 ? u : v;
    }

    public Vector2 plus(Vector2 other) {
        return new Vector2(u + other.u, v + other.v);
    }

    public Vector2 minus(Vector2 other) {
        return new Vector2(u - other.u, v - other.v);
    }

    public Vector2 times(double factor) {
        return new Vector2(u * factor, v * factor);
    }

    public double length() {
        return Math.hypot(u, v);
    }
}
