package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.Anchors;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Stagger;
import org.gemtrack.event.StripSide;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.jspecify.annotations.Nullable;

/**
 * The {@code detector} and {@code align} settings. They can be checked in full only when the hits' axes are known.
 *
 * @param hotChannels the file that lists them; null for none
 * @param learnsHotChannels whether an alignment may find them itself
 */
public record DetectorSettings(
        Values values, SortedSet<Integer> layers, @Nullable String hotChannels, boolean learnsHotChannels)
        implements Serializable {
    static final String LAYERS = "detector.layers";

    /** What can be said of each layer. */
    static final List<String> OF_A_LAYER = List.of(
            "depth slopes extent pitch pivot mirrored quarter-turns turn tilt shift rise resolution scattering usual-hits stagger-x stagger-y dead-columns dead-rows time-window delay time-walk time-resolution charge-ratio name pixels position orientation mask-file corryvreckan"
                    .split(" "));

    public static final String UNDER_TEST = "detector.under-test", REFERENCE = "detector.time-reference";
    private static final String HOT = "detector.hot-channels",
            RESPONSE = "detector.response",
            PERIODS = "detector.periods",
            LEFT_OUT = "detector.left-out",
            BINARY = "detector.binary";

    /** Scattering angles are given in milliradians. */
    public static final double MRAD = 1e-3;
    /** The cosine of the largest tilt. */
    static final double EDGE_ON = Math.cos(Math.toRadians(89));

    static SortedSet<Integer> layers(Values values) {
        var layers = new TreeSet<Integer>();
        values.all().keySet().stream()
                .filter(key -> key.startsWith(LAYERS + "."))
                .map(key -> key.split("\\.", -1)[2])
                .forEach(name -> layers.add(StripSide.parse(name).orElseGet(() -> Integer.parseInt(name))));
        return layers;
    }

    static DetectorSettings of(Values values) {
        var settings = new DetectorSettings(
                values,
                layers(values),
                values.isAuto(HOT) || values.isNone(HOT) ? null : values.besideItsFile(HOT),
                values.isAuto(HOT));
        Stream.of(UNDER_TEST, REFERENCE, LEFT_OUT, BINARY, "align.fixed").forEach(values::layers);
        values.flag("detector.eta");
        settings.requireUsableReferences();
        return settings;
    }

    private void requireUsableReferences() {
        for (int layer : values.layers(REFERENCE)) {
            for (String other : List.of(UNDER_TEST, LEFT_OUT)) {
                if (values.layers(other).contains(layer)) {
                    throw values.error(
                            REFERENCE,
                            "layer " + layer + " is also in " + other
                                    + ", but a reference must take part in the tracks");
                }
            }
        }
    }

    /** Returns the file of the η corrections and of the errors by cluster size. */
    public Optional<String> responseFile() {
        return file(RESPONSE);
    }

    public Optional<String> periodFile() {
        return file(PERIODS);
    }

    private Optional<String> file(String key) {
        return values.isAuto(key) || values.isNone(key) ? Optional.empty() : Optional.of(values.besideItsFile(key));
    }

    public boolean hasPeriods() {
        return !values.isNone(PERIODS);
    }

    public boolean masksHotChannels() {
        return !values.isNone(HOT);
    }

    public boolean hasResponses() {
        return !values.isNone(RESPONSE);
    }

    public boolean correctsCentroids() {
        return values.flag("detector.eta");
    }

    /** Tells whether anything is said of layers, so that the input must have them. */
    public boolean namesLayers() {
        return !layers.isEmpty()
                || hotChannels != null
                || Stream.of("detector.pitch", "detector.scattering")
                        .anyMatch(key -> !values.isAuto(key) && !values.isNone(key))
                || Stream.of(UNDER_TEST, REFERENCE, LEFT_OUT, BINARY)
                        .anyMatch(key -> !values.layers(key).isEmpty());
    }

    public Set<Integer> leftOut() {
        return values.layers(LEFT_OUT);
    }

    /** Tells whether some layer has a resolution of its own. */
    public boolean hasResolutions() {
        return anyHas("resolution");
    }

    /** Tells whether some layer's surface is given, as it is by an alignment. */
    public boolean hasExtents() {
        return anyHas("extent");
    }

    public boolean turnsLayers() {
        return Stream.of("turn", "quarter-turns", "orientation").anyMatch(this::anyHas);
    }

    private boolean anyHas(String name) {
        return layers.stream().anyMatch(layer -> values.has(key(layer, name)));
    }

    /** Returns what the layers hold in the median event, as far as it is given. */
    public Map<Integer, Showers.Usual> usualHits() {
        var usual = new HashMap<Integer, Showers.Usual>();
        for (int layer : layers) {
            String key = key(layer, "usual-hits"), expected = "two whole numbers from 1, such as [3, 4]";
            if (values.has(key) && !values.isAuto(key)) {
                List<Double> hits = exactly(2, key, expected);
                values.numbers(key, value -> value >= 1 && value == (int) value, expected);
                usual.put(
                        layer,
                        new Showers.Usual(hits.get(0).intValue(), hits.get(1).intValue()));
            }
        }
        return usual;
    }

    /** Takes each layer's mask, and the resolution of the layers that have none of their own. */
    public Description description(Axes axes, Map<Integer, ChannelMask> masks, @Nullable Vector2 resolution) {
        LayerOverrides others = LayerOverrides.only(
                values.isAuto("detector.pitch") ? null : pitch("detector.pitch", axes),
                resolution,
                values.isAuto("detector.scattering") ? null : scattering("detector.scattering"));
        var known = new TreeMap<Integer, LayerOverrides>();
        var allMasks = new HashMap<>(masks);
        var windows = new TreeMap<Integer, Vector2>();
        for (int layer : layers) {
            known.put(layer, known(layer, axes, others));
            allMasks.put(
                    layer,
                    masks.getOrDefault(layer, ChannelMask.NONE)
                            .with(new DeadLines(places(layer, "dead-columns"), places(layer, "dead-rows"))));
            Optional.ofNullable(read(layer, "time-window", key -> axes.resolution(size(key, axes)), null))
                    .ifPresent(window -> windows.put(layer, window));
        }
        var roles = new Roles(
                values.layers(UNDER_TEST), leftOut(), values.layers(BINARY), values.layers(REFERENCE), windows);
        return new Description(axes, known, others, allMasks, learnsHotChannels, roles, electronics(), nominals(axes));
    }

    private Map<Integer, Frame> nominals(Axes axes) {
        var frames = new TreeMap<Integer, Frame>();
        for (int layer : layers) {
            Vector2 position = read(layer, "position", key -> pair(key, axes), null);
            List<Double> degrees = read(layer, "orientation", key -> exactly(3, key, "three angles in degrees"), null);
            double[] angles = degrees == null
                    ? new double[3]
                    : degrees.stream().mapToDouble(Math::toRadians).toArray();
            Frame frame = Frame.of(Objects.requireNonNullElse(position, Vector2.ZERO), angles[0], angles[1], angles[2]);
            if (degrees != null
                    && (axes.across() == 1 || Math.abs(frame.inPlane().determinant()) < EDGE_ON)) {
                throw values.error(
                        key(layer, "orientation"),
                        "expected a layer in three dimensions that is tilted by less than 89 degrees");
            }
            if (position != null || degrees != null) {
                frames.put(layer, frame);
            }
        }
        return frames;
    }

    /** Returns the file of a layer's masked pixels, in Corryvreckan's format. */
    public Optional<String> maskFile(int layer) {
        return values.has(key(layer, "mask-file")) ? file(key(layer, "mask-file")) : Optional.empty();
    }

    public Optional<String> name(int layer) {
        return Optional.ofNullable(read(layer, "name", values::text, null));
    }

    /** Returns the lines of a geometry that only Corryvreckan needs: those of a layer, or with null those of other devices. */
    public List<String> keptLines(@Nullable Integer layer) {
        String key = layer == null ? CorryvreckanGeometry.OTHERS : key(layer, "corryvreckan");
        return values.has(key) ? values.words(key) : List.of();
    }

    public Map<Integer, Electronics> electronics() {
        var all = new TreeMap<Integer, Electronics>();
        for (int layer : layers) {
            BiFunction<String, Function<String, Double>, Double> known =
                    (name, reader) -> Objects.requireNonNullElse(read(layer, name, reader, null), Double.NaN);
            List<Double> ratio = read(layer, "charge-ratio", key -> exactly(2, key, "a mean and a width"), null);
            all.put(
                    layer,
                    new Electronics(
                            known.apply("delay", this::number),
                            known.apply("time-walk", this::number),
                            known.apply("time-resolution", values::positive),
                            ratio == null
                                    ? Electronics.UNKNOWN.chargeRatio()
                                    : new Vector2(ratio.get(0), ratio.get(1))));
        }
        return all;
    }

    /** Returns the delays that are given, by layer. A stream is cut with one for both sides of a layer, which is the earlier. */
    public Map<Integer, Double> delays() {
        return electronics().entrySet().stream()
                .filter(layer -> !Double.isNaN(layer.getValue().delay()))
                .collect(Collectors.toMap(
                        layer -> StripSide.layer(layer.getKey()),
                        layer -> layer.getValue().delay(),
                        Math::min,
                        TreeMap::new));
    }

    private List<Double> places(int layer, String name) {
        return Objects.requireNonNullElse(
                read(
                        layer,
                        name,
                        key -> values.isNone(key)
                                ? List.of()
                                : values.numbers(key, value -> true, "a list of lengths, such as [0, 0.05]"),
                        null),
                List.of());
    }

    private @Nullable Stagger stagger(int layer, Axes axes) {
        List<Double> x = places(layer, "stagger-x"), y = places(layer, "stagger-y");
        if (x.isEmpty() && y.isEmpty()) {
            return values.has(key(layer, "stagger-x")) && values.isNone(key(layer, "stagger-x")) ? Stagger.NONE : null;
        } else if (axes.across() == 1 || !(x.isEmpty() || y.isEmpty())) {
            throw values.error(
                    key(layer, y.isEmpty() ? "stagger-x" : "stagger-y"),
                    "only a layer with two axes can be staggered, and along only one");
        }
        return x.isEmpty() ? new Stagger(1, y) : new Stagger(0, x);
    }

    private LayerOverrides known(int layer, Axes axes, LayerOverrides others) {
        boolean strips = axes.across() == 1 || StripSide.is(layer);
        List<Double> extent = read(layer, "extent", key -> extent(key, strips ? 1 : 2), null);
        return new LayerOverrides(
                read(layer, "depth", this::number, null),
                read(layer, "slopes", key -> pair(key, axes), null),
                read(layer, "pitch", key -> pitch(key, axes), others.pitch()),
                stagger(layer, axes),
                extent == null ? null : new Vector2(extent.get(0), strips ? 0 : extent.get(2)),
                extent == null ? null : new Vector2(extent.get(1), strips ? 0 : extent.get(3)),
                read(layer, "pivot", key -> pair(key, axes), null),
                read(layer, "mirrored", values::flag, null),
                read(
                        layer,
                        "quarter-turns",
                        key -> (int) turn(key, axes, turns -> turns == (int) turns, "a whole number"),
                        null),
                read(
                        layer,
                        "turn",
                        key -> Math.toRadians(turn(key, axes, degrees -> true, "an angle in degrees")),
                        null),
                read(layer, "tilt", key -> tilt(key, axes), null),
                read(layer, "shift", key -> pair(key, axes), null),
                read(layer, "rise", this::number, null),
                read(layer, "resolution", key -> size(key, axes), others.resolution()),
                read(layer, "scattering", this::scattering, others.scattering()));
    }

    private <T> @Nullable T read(int layer, String name, Function<String, T> reader, @Nullable T otherwise) {
        String key = key(layer, name);
        return values.has(key) && !values.isAuto(key) ? reader.apply(key) : otherwise;
    }

    static String key(int layer, String name) {
        return StripSide.named(LAYERS + "." + layer + "." + name);
    }

    private double number(String key) {
        return values.number(key, value -> true, "a number");
    }

    private double turn(String key, Axes axes, DoublePredicate allowed, String expected) {
        return axes.across() == 1
                ? values.number(key, value -> value == 0, "0, since a layer of a 2D view cannot turn")
                : values.number(key, allowed, expected);
    }

    private double scattering(String key) {
        return values.isNone(key)
                ? 0
                : MRAD * values.number(key, value -> value >= 0, "an angle in milliradians, zero or more");
    }

    private Vector2 pitch(String key, Axes axes) {
        return values.isNone(key) ? Vector2.ZERO : size(key, axes);
    }

    /** Reads a length for both axes, or one for each. */
    private Vector2 size(String key, Axes axes) {
        String expected = "a positive number" + (axes.across() == 1 ? "" : ", or one for each of the layer's two axes");
        List<Double> size = values.numbers(key, value -> value > 0, expected);
        if (size.isEmpty() || size.size() > axes.across()) {
            throw values.error(key, "expected " + expected);
        }
        return new Vector2(size.get(0), axes.across() == 1 ? 0 : size.get(size.size() - 1));
    }

    private Vector2 pair(String key, Axes axes) {
        List<Double> pair =
                exactly(axes.across(), key, axes.across() == 1 ? "one number" : "two numbers, such as [0.5, -1]");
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
        List<Double> extent = exactly(2 * axes, key, expected);
        if (IntStream.range(0, axes).anyMatch(axis -> extent.get(2 * axis) > extent.get(2 * axis + 1))) {
            throw values.error(key, "expected " + expected);
        }
        return extent;
    }

    private List<Double> exactly(int count, String key, String expected) {
        List<Double> numbers = values.numbers(key, value -> true, expected);
        if (numbers.size() != count) {
            throw values.error(key, "expected " + expected);
        }
        return numbers;
    }

    /** Checks that the layers which the settings give a part to are among some. */
    public void requireLayers(Set<Integer> present, String... keys) {
        for (String key : keys) {
            for (int layer : values.layers(key)) {
                if (present.stream().noneMatch(sensor -> StripSide.isAmong(sensor, Set.of(layer)))) {
                    throw values.error(
                            key, StripSide.named("there is no layer " + layer + "; the layers are " + present));
                }
            }
        }
    }

    public Anchors anchors(Axes axes) {
        Set<Integer> fixed = values.layers("align.fixed");
        if (values.isAuto("align.beam")) {
            return new Anchors(fixed, null);
        }
        List<Double> beam = exactly(axes.dimension(), "align.beam", "auto, or a direction such as [0, 0, 1]");
        double through = beam.get(axes.w());
        if (through == 0) {
            throw values.error("align.beam", "the beam must pass through the layers");
        } else if (fixed.size() > 1) {
            throw values.error("align.beam", "two fixed layers already give the beam's direction; fix only one");
        }
        return new Anchors(
                fixed, new Vector2(beam.get(axes.u()), axes.across() == 1 ? 0 : beam.get(axes.v())).times(1 / through));
    }
}
