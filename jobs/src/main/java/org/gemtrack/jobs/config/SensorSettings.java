package org.gemtrack.jobs.config;

import java.util.List;
import java.util.Objects;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Stagger;
import org.gemtrack.geometry.Axes;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.jspecify.annotations.Nullable;

/** What {@code detector.layers} says of one layer, or of one side of its strips. What it leaves open is null. */
public record SensorSettings(Values values, int layer) {
    /** Scattering angles are given in milliradians. */
    public static final double MRAD = 1e-3;
    /** The cosine of the largest tilt. */
    static final double EDGE_ON = Math.cos(Math.toRadians(89));

    static final String LAYERS = "detector.layers";

    static final List<String> NAMES = List.of(
            "depth slopes extent pitch pivot mirrored quarter-turns turn tilt shift rise resolution scattering usual-hits stagger-x stagger-y dead-columns dead-rows time-window delay time-walk time-resolution charge-ratio name pixels position orientation mask-file corryvreckan"
                    .split(" "));

    static String key(int layer, String name) {
        return StripSide.named(LAYERS + "." + layer + "." + name);
    }

    /** Returns what holds for the layers that have no values of their own. */
    static LayerOverrides ofOthers(Values values, Axes axes, @Nullable Vector2 resolution) {
        return LayerOverrides.only(
                values.isAuto("detector.pitch") ? null : pitch(values, "detector.pitch", axes),
                resolution,
                values.isAuto("detector.scattering") ? null : scattering(values, "detector.scattering"));
    }

    LayerOverrides overrides(Axes axes, LayerOverrides others) {
        boolean strips = axes.across() == 1 || StripSide.is(layer);
        List<Double> extent = read("extent", key -> extent(key, strips ? 1 : 2));
        return new LayerOverrides(
                depth(),
                read("slopes", key -> pair(key, axes)),
                read("pitch", key -> pitch(values, key, axes), others.pitch()),
                stagger(axes),
                extent == null ? null : new Vector2(extent.get(0), strips ? 0 : extent.get(2)),
                extent == null ? null : new Vector2(extent.get(1), strips ? 0 : extent.get(3)),
                read("pivot", key -> pair(key, axes)),
                read("mirrored", values::flag),
                read("quarter-turns", key -> (int) turn(key, axes, turns -> turns == (int) turns, "a whole number")),
                read("turn", key -> Math.toRadians(turn(key, axes, degrees -> true, "an angle in degrees"))),
                read("tilt", key -> tilt(key, axes)),
                read("shift", key -> pair(key, axes)),
                read("rise", this::number),
                read("resolution", key -> size(values, key, axes), others.resolution()),
                read("scattering", key -> scattering(values, key), others.scattering()));
    }

    @Nullable
    String name() {
        return read("name", values::text);
    }

    @Nullable
    Double depth() {
        return read("depth", this::number);
    }

    /** Returns the place that a geometry gives, from which an alignment starts. */
    @Nullable
    Frame nominal(Axes axes) {
        Vector2 position = read("position", key -> pair(key, axes));
        List<Double> degrees = read("orientation", key -> values.exactly(3, key, "three angles in degrees"));
        double[] angles = degrees == null
                ? new double[3]
                : degrees.stream().mapToDouble(Math::toRadians).toArray();
        Frame frame = Frame.of(Objects.requireNonNullElse(position, Vector2.ZERO), angles[0], angles[1], angles[2]);
        if (degrees != null && (axes.across() == 1 || Math.abs(frame.inPlane().determinant()) < EDGE_ON)) {
            throw values.error(
                    key(layer, "orientation"),
                    "expected a layer in three dimensions that is tilted by less than 89 degrees");
        }
        return position == null && degrees == null ? null : frame;
    }

    DeadLines deadLines() {
        return new DeadLines(places("dead-columns"), places("dead-rows"));
    }

    @Nullable
    Vector2 timeWindow(Axes axes) {
        return read("time-window", key -> axes.resolution(size(values, key, axes)));
    }

    Showers.@Nullable Usual usualHits() {
        return read("usual-hits", key -> {
            String expected = "two whole numbers from 1, such as [3, 4]";
            List<Double> hits = values.exactly(2, key, expected);
            values.numbers(key, value -> value >= 1 && value == (int) value, expected);
            return new Showers.Usual(hits.get(0).intValue(), hits.get(1).intValue());
        });
    }

    Electronics electronics() {
        List<Double> ratio = read("charge-ratio", key -> values.exactly(2, key, "a mean and a width"));
        return new Electronics(
                Objects.requireNonNullElse(read("delay", this::number), Double.NaN),
                Objects.requireNonNullElse(read("time-walk", this::number), Double.NaN),
                Objects.requireNonNullElse(read("time-resolution", values::positive), Double.NaN),
                ratio == null ? Electronics.UNKNOWN.chargeRatio() : new Vector2(ratio.get(0), ratio.get(1)));
    }

    private @Nullable Stagger stagger(Axes axes) {
        List<Double> x = places("stagger-x"), y = places("stagger-y");
        if (x.isEmpty() && y.isEmpty()) {
            return values.has(key(layer, "stagger-x")) && values.isNone(key(layer, "stagger-x")) ? Stagger.NONE : null;
        } else if (axes.across() == 1 || !(x.isEmpty() || y.isEmpty())) {
            throw values.error(
                    key(layer, y.isEmpty() ? "stagger-x" : "stagger-y"),
                    "only a layer with two axes can be staggered, and along only one");
        }
        return x.isEmpty() ? new Stagger(1, y) : new Stagger(0, x);
    }

    private List<Double> places(String name) {
        String key = key(layer, name);
        return !values.has(key) || values.isAuto(key) || values.isNone(key)
                ? List.of()
                : values.numbers(key, value -> true, "a list of lengths, such as [0, 0.05]");
    }

    private <T> @Nullable T read(String name, Function<String, T> reader) {
        return read(name, reader, null);
    }

    private <T> @Nullable T read(String name, Function<String, T> reader, @Nullable T otherwise) {
        String key = key(layer, name);
        return values.has(key) && !values.isAuto(key) ? reader.apply(key) : otherwise;
    }

    private double number(String key) {
        return values.number(key, value -> true, "a number");
    }

    private double turn(String key, Axes axes, DoublePredicate allowed, String expected) {
        return axes.across() == 1
                ? values.number(key, value -> value == 0, "0, since a layer of a 2D view cannot turn")
                : values.number(key, allowed, expected);
    }

    private static double scattering(Values values, String key) {
        return values.isNone(key)
                ? 0
                : MRAD * values.number(key, value -> value >= 0, "an angle in milliradians, zero or more");
    }

    private static Vector2 pitch(Values values, String key, Axes axes) {
        return values.isNone(key) ? Vector2.ZERO : size(values, key, axes);
    }

    /** Reads a length for both axes, or one for each. */
    private static Vector2 size(Values values, String key, Axes axes) {
        String expected = "a positive number" + (axes.across() == 1 ? "" : ", or one for each of the layer's two axes");
        List<Double> size = values.numbers(key, value -> value > 0, expected);
        if (size.isEmpty() || size.size() > axes.across()) {
            throw values.error(key, "expected " + expected);
        }
        return new Vector2(size.get(0), axes.across() == 1 ? 0 : size.get(size.size() - 1));
    }

    private Vector2 pair(String key, Axes axes) {
        List<Double> pair = values.exactly(
                axes.across(), key, axes.across() == 1 ? "one number" : "two numbers, such as [0.5, -1]");
        return new Vector2(pair.get(0), pair.size() == 1 ? 0 : pair.get(1));
    }

    /** A layer of a 2D view can tilt only about the axis that the view leaves out. */
    private Vector2 tilt(String key, Axes axes) {
        Vector2 degrees = pair(key, axes);
        if (Math.max(Math.abs(degrees.u()), Math.abs(degrees.v())) >= 89) {
            throw values.error(key, "expected angles of less than 89 degrees");
        }
        return (axes.across() == 1 ? new Vector2(0, degrees.u()) : degrees).times(Math.PI / 180);
    }

    private List<Double> extent(String key, int axes) {
        String expected = "the least and the greatest coordinate on each of the layer's axes";
        List<Double> extent = values.exactly(2 * axes, key, expected);
        if (IntStream.range(0, axes).anyMatch(axis -> extent.get(2 * axis) > extent.get(2 * axis + 1))) {
            throw values.error(key, "expected " + expected);
        }
        return extent;
    }
}
