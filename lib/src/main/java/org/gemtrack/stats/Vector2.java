package org.gemtrack.stats;

import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;

/** A value for each of a layer's two axes. */
public record Vector2(double u, double v) implements Serializable {
    public static final Vector2 ZERO = new Vector2(0, 0), UNKNOWN = new Vector2(Double.NaN, Double.NaN);

    public static Vector2 of(IntToDoubleFunction ofAxis) {
        return new Vector2(ofAxis.applyAsDouble(0), ofAxis.applyAsDouble(1));
    }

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

    /** Returns it with a function applied to each value. */
    public Vector2 map(DoubleUnaryOperator function) {
        return new Vector2(function.applyAsDouble(u), function.applyAsDouble(v));
    }

    public double dot(Vector2 other) {
        return u * other.u + v * other.v;
    }

    /** Returns the area that it spans with another, which for unit vectors is the sine of their angle. */
    public double cross(Vector2 other) {
        return u * other.v - v * other.u;
    }

    public double length() {
        return Math.hypot(u, v);
    }
}
