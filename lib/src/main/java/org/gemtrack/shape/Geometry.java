package org.gemtrack.shape;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a fitted shape lies, in the input's unit and in radians. Immutable: the factories keep the arrays that they are
 * given, which must not change afterwards.
 */
public final class Geometry implements Serializable {
    private static final long serialVersionUID = 1;

    private final double[] point;
    private final double @Nullable [] direction;
    private final Ends ends;
    private final double @Nullable [] pointCovariance;
    private final double @Nullable [] directionCovariance;
    private final Map<String, Measurement> parameters;

    @SuppressWarnings("ArrayRecordComponent")
    private record Ends(
            double[] start, double[] end, @Nullable Bend bend) implements Serializable {}

    @SuppressWarnings("ArrayRecordComponent")
    private record Bend(double length, double[] atStart, double[] atEnd) implements Serializable {}

    private Geometry(
            double[] point,
            double @Nullable [] direction,
            Ends ends,
            double @Nullable [] pointCovariance,
            double @Nullable [] directionCovariance,
            Map<String, Measurement> parameters) {
        this.point = point;
        this.direction = direction;
        this.ends = ends;
        this.pointCovariance = pointCovariance;
        this.directionCovariance = directionCovariance;
        this.parameters = parameters;
    }

    /** Returns the geometry of a shape that has a place and no direction. */
    public static Geometry at(double... point) {
        return new Geometry(point, null, new Ends(point, point, null), null, null, Map.of());
    }

    /** Returns the geometry of a shape that runs from start to end, with a unit direction at a point between them. */
    public static Geometry along(double[] point, double[] direction, double[] start, double[] end) {
        return new Geometry(point, direction, new Ends(start, end, null), null, null, Map.of());
    }

    /** Makes this a curve of some length, with its own unit direction at each end. Vertices need these. */
    public Geometry curved(double length, double[] atStart, double[] atEnd) {
        var bent = new Ends(ends.start, ends.end, new Bend(length, atStart, atEnd));
        return new Geometry(point, direction, bent, pointCovariance, directionCovariance, parameters);
    }

    /** Adds the covariance matrices of the point and of the direction, each row after row. */
    public Geometry withCovariance(double[] ofPoint, double @Nullable [] ofDirection) {
        return new Geometry(point, direction, ends, ofPoint, ofDirection, parameters);
    }

    /** Adds one of the shape's own parameters. */
    public Geometry with(String name, double value, double error) {
        var more = new LinkedHashMap<>(parameters);
        more.put(name, new Measurement(value, error));
        return new Geometry(point, direction, ends, pointCovariance, directionCovariance, more);
    }

    public int dimension() {
        return point.length;
    }

    /** Returns a coordinate of the reference point: the middle of a curve's hits, or the centre of a body. */
    public double point(int axis) {
        return point[axis];
    }

    /** Returns the error of the reference point. Along a curve, the point is a convention and has none. */
    public double pointError(int axis) {
        return pointCovariance == null
                ? Double.POSITIVE_INFINITY
                : Math.sqrt(Math.max(0, pointCovariance[axis * (point.length + 1)]));
    }

    /** Tells whether the shape has a direction and two ends. */
    public boolean hasDirection() {
        return direction != null;
    }

    /** Returns a component of the unit direction at the reference point, which runs from start to end. */
    public double direction(int axis) {
        if (direction == null) {
            throw new IllegalStateException("this shape has no direction");
        }
        return direction[axis];
    }

    public double start(int axis) {
        return ends.start[axis];
    }

    public double end(int axis) {
        return ends.end[axis];
    }

    public boolean isCurved() {
        return ends.bend != null;
    }

    public double startDirection(int axis) {
        return ends.bend == null ? direction(axis) : ends.bend.atStart[axis];
    }

    public double endDirection(int axis) {
        return ends.bend == null ? direction(axis) : ends.bend.atEnd[axis];
    }

    /** Returns the length from start to end, along the shape. */
    public double length() {
        return ends.bend == null ? MathArrays.distance(ends.start, ends.end) : ends.bend.length;
    }

    /** Returns the shape's own parameters by name, such as a circle's {@code radius}. */
    public Map<String, Measurement> parameters() {
        return Collections.unmodifiableMap(parameters);
    }

    /** Returns the angle to the z axis, in three dimensions. */
    public Optional<Measurement> theta() {
        if (direction == null || direction.length != 3) {
            return Optional.empty();
        }
        double across = Math.sqrt(direction[0] * direction[0] + direction[1] * direction[1]);
        double cos = across > 0 ? direction[0] / across : 1;
        double sin = across > 0 ? direction[1] / across : 0;
        double variance = variance(0, direction[2] * cos, 1, direction[2] * sin, 2, -across);
        return measured(Math.atan2(across, direction[2]), variance);
    }

    /** Returns the angle from the x axis towards the y axis, unless the direction has no part in that plane. */
    public Optional<Measurement> phi() {
        if (direction == null || direction.length < 2) {
            return Optional.empty();
        }
        double across = direction[0] * direction[0] + direction[1] * direction[1];
        if (across < 1e-24) {
            return Optional.empty();
        }
        double variance = variance(0, -direction[1] / across, 1, direction[0] / across, 0, 0);
        return measured(Math.atan2(direction[1], direction[0]), variance);
    }

    /** Returns the slope of one axis against another, unless it is infinite: dx/dz is {@code slope(0, 2)}. */
    public Optional<Measurement> slope(int rise, int run) {
        if (direction == null || Math.max(rise, run) >= direction.length || Math.abs(direction[run]) < 1e-12) {
            return Optional.empty();
        }
        double slope = direction[rise] / direction[run];
        return measured(slope, variance(rise, 1 / direction[run], run, -slope / direction[run], run, 0));
    }

    /**
     * Returns the path through a layer with this unit normal, in thicknesses: 1 / cos θ. It is infinite along the layer,
     * and for a shape without a direction.
     */
    public double pathFactor(double... normal) {
        double cos = direction == null ? 0 : Math.abs(Vectors.dot(direction, normal));
        return cos < 1e-12 ? Double.POSITIVE_INFINITY : 1 / Math.min(1, cos);
    }

    /** Propagates the direction's covariance through a gradient with components ga, gb, gc on axes a, b, c. */
    private double variance(int a, double ga, int b, double gb, int c, double gc) {
        double[] v = directionCovariance;
        if (v == null) {
            return Double.POSITIVE_INFINITY;
        }
        int n = point.length;
        double squares = ga * ga * v[a * n + a] + gb * gb * v[b * n + b] + gc * gc * v[c * n + c];
        return squares + 2 * (ga * gb * v[a * n + b] + ga * gc * v[a * n + c] + gb * gc * v[b * n + c]);
    }

    private static Optional<Measurement> measured(double value, double variance) {
        return Optional.of(new Measurement(value, Math.sqrt(Math.max(0, variance))));
    }
}
