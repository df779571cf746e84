package org.gemtrack.jobs.config;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.GivenFace;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Stagger;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.Region;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.jspecify.annotations.Nullable;

/** What {@code detector.layers} says of one layer, or of one side of its strips. What it leaves open is null. */
public record SensorSettings(Values values, SensorId layer) {
    /** The cosine of the largest tilt. */
    static final double EDGE_ON = Math.cos(Math.toRadians(89));

    static final String LAYERS = "detector.layers";
    static final List<String> NAMES = List.of(
            "depth slopes extent roi pitch pivot mirrored quarter-turns turn tilt shift rise resolution scattering material efficiency passive length usual-hits stagger-x stagger-y dead-columns dead-rows time-window delay time-walk time-resolution charge-ratio name pixels position orientation mask-file corryvreckan"
                    .split(" "));

    private static final Set<String> OF_PASSIVE = Set.of("passive", "depth", "length", "scattering", "material");

    public static String key(SensorId layer, String name) {
        return LAYERS + "." + layer + "." + name;
    }

    /** Returns what holds for the layers that have no values of their own. */
    static GivenLayer ofOthers(Values values, Axes axes, @Nullable Vector2 resolution) {
        Vector2 pitch = values.ifGiven("detector.pitch", key -> pitch(values, key, axes));
        return new GivenLayer(
                new GivenFace(null, null, pitch, null, null, null),
                Plane.IDENTITY,
                GivenPlacement.NONE,
                resolution,
                thickness(values, "detector."),
                null,
                Electronics.UNKNOWN);
    }

    GivenLayer given(Axes axes, GivenLayer others) {
        if (values.has(key(layer, "length"))) {
            throw values.error(key(layer, "length"), "only a passive layer has a length");
        }
        GivenThickness thickness = thickness(values, key(layer, ""));
        Vector2 resolution = read("resolution", key -> values.size(key, axes));
        return new GivenLayer(
                face(axes, others.face()),
                nominal(axes),
                placement(axes),
                resolution == null ? others.resolution() : resolution,
                thickness.isKnown() ? thickness : others.thickness(),
                read(
                        "efficiency",
                        key -> values.number(key, share -> share > 0 && share < 1, "a share between 0 and 1")),
                electronics());
    }

    private GivenFace face(Axes axes, GivenFace others) {
        Vector2 pitch = read("pitch", key -> pitch(values, key, axes));
        return new GivenFace(
                depth(),
                read("slopes", key -> values.pair(key, axes)),
                pitch == null ? others.pitch() : pitch,
                stagger(axes),
                read("extent", key -> outline(key, layer.isSide() ? 1 : axes.across())),
                read("roi", this::region));
    }

    private @Nullable Region region(String key) {
        return values.isNone(key) ? null : values.blame(key, () -> new Region(values.corners(key)));
    }

    private GivenPlacement placement(Axes axes) {
        return new GivenPlacement(
                read("pivot", key -> values.pair(key, axes)),
                read("mirrored", values::flag),
                read("quarter-turns", key -> (int) turn(key, axes, turns -> turns == (int) turns, "a whole number")),
                read("turn", key -> Math.toRadians(turn(key, axes, degrees -> true, "an angle in degrees"))),
                read("tilt", key -> tilt(key, axes)),
                read("shift", key -> values.pair(key, axes)),
                read("rise", this::number));
    }

    boolean isPassive() {
        return Boolean.TRUE.equals(read("passive", values::flag));
    }

    GivenScatterer asPassive() {
        Double depth = depth();
        if (depth == null || layer.isSide()) {
            throw values.error(key(layer, "passive"), "a passive layer needs a plain number, and its depth");
        }
        for (String name : NAMES) {
            if (!OF_PASSIVE.contains(name) && values.has(key(layer, name))) {
                throw values.error(
                        key(layer, name), "a passive layer has only a depth, a length, and a material or a scattering");
            }
        }
        return new GivenScatterer(
                layer.number(),
                depth,
                requireNonNullElse(read("length", values::notNegative), 0.0),
                thickness(values, key(layer, "")));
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
    private Plane nominal(Axes axes) {
        Vector2 position = read("position", key -> values.pair(key, axes));
        List<Double> degrees = read("orientation", key -> values.exactly(3, key, "three angles in degrees"));
        double[] angles = degrees == null
                ? new double[3]
                : degrees.stream().mapToDouble(Math::toRadians).toArray();
        Plane plane = Plane.of(requireNonNullElse(position, Vector2.ZERO), angles[0], angles[1], angles[2]);
        if (degrees != null && (axes.across() == 1 || Math.abs(plane.inPlane().determinant()) < EDGE_ON)) {
            throw values.error(
                    key(layer, "orientation"),
                    "expected a layer in three dimensions that is tilted by less than 89 degrees");
        }
        return position == null && degrees == null ? Plane.IDENTITY : plane;
    }

    DeadLines deadLines() {
        return new DeadLines(places("dead-columns"), places("dead-rows"));
    }

    @Nullable
    Vector2 timeWindow(Axes axes) {
        return read("time-window", key -> axes.resolution(values.size(key, axes)));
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
                requireNonNullElse(read("delay", this::number), Double.NaN),
                requireNonNullElse(read("time-walk", this::number), Double.NaN),
                requireNonNullElse(read("time-resolution", values::positive), Double.NaN),
                ratio == null ? Vector2.UNKNOWN : new Vector2(ratio.get(0), ratio.get(1)));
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
        return values.ifGiven(key(layer, name), reader);
    }

    private double number(String key) {
        return values.number(key, value -> true, "a number");
    }

    private double turn(String key, Axes axes, DoublePredicate allowed, String expected) {
        return axes.across() == 1
                ? values.number(key, value -> value == 0, "0, since a layer of a 2D view cannot turn")
                : values.number(key, allowed, expected);
    }

    /** Takes what the keys begin with. */
    private static GivenThickness thickness(Values values, String prefix) {
        return new GivenThickness(
                values.ifGiven(
                        prefix + "scattering",
                        key -> values.isNone(key)
                                ? 0
                                : GivenThickness.MRAD
                                        * values.number(
                                                key, value -> value >= 0, "an angle in milliradians, zero or more")),
                values.ifGiven(
                        prefix + "material",
                        key -> values.isNone(key)
                                ? 0
                                : values.number(
                                        key,
                                        value -> value >= 0 && value <= 1000,
                                        "radiation lengths, from 0 to 1000")));
    }

    private static Vector2 pitch(Values values, String key, Axes axes) {
        return values.isNone(key) ? Vector2.ZERO : values.size(key, axes);
    }

    /** A layer of a 2D view can tilt only about the axis that the view leaves out. */
    private Vector2 tilt(String key, Axes axes) {
        Vector2 degrees = values.pair(key, axes);
        if (Math.max(Math.abs(degrees.u()), Math.abs(degrees.v())) >= 89) {
            throw values.error(key, "expected angles of less than 89 degrees");
        }
        return (axes.across() == 1 ? new Vector2(0, degrees.u()) : degrees).map(Math::toRadians);
    }

    private Outline outline(String key, int axes) {
        String expected = "the least and the greatest coordinate on each of the layer's axes";
        List<Double> extent = values.exactly(2 * axes, key, expected);
        var outline = new Outline(
                Vector2.of(axis -> axis < axes ? extent.get(2 * axis) : 0),
                Vector2.of(axis -> axis < axes ? extent.get(2 * axis + 1) : 0));
        if (outline.size().u() < 0 || outline.size().v() < 0) {
            throw values.error(key, "expected " + expected);
        }
        return outline;
    }
}
