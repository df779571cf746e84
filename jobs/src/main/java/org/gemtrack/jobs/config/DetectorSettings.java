package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.align.Anchors;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.Roles;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Region;
import org.gemtrack.geometry.SensorId;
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
        Values values, SortedSet<SensorId> layers, @Nullable String hotChannels, boolean learnsHotChannels)
        implements Serializable {
    public static final String UNDER_TEST = "detector.under-test", REFERENCE = "detector.time-reference";
    private static final String HOT = "detector.hot-channels",
            RESPONSE = "detector.response",
            PERIODS = "detector.periods",
            LEFT_OUT = "detector.left-out",
            BINARY = "detector.binary",
            SPLIT = "detector.split-events";

    /** Returns those that are named under {@code detector.layers}. */
    private static Stream<SensorSettings> named(Values values) {
        return values.all().keySet().stream()
                .filter(key -> key.startsWith(SensorSettings.LAYERS + "."))
                .map(key -> SensorId.parse(key.split("\\.", -1)[2]).orElseThrow())
                .distinct()
                .sorted()
                .map(layer -> new SensorSettings(values, layer));
    }

    /** Returns the sensors among them. */
    static SortedSet<SensorId> layers(Values values) {
        return named(values)
                .filter(layer -> !layer.isPassive())
                .map(SensorSettings::layer)
                .collect(Collectors.toCollection(TreeSet::new));
    }

    private List<GivenScatterer> passive() {
        return named(values)
                .filter(SensorSettings::isPassive)
                .map(SensorSettings::asPassive)
                .toList();
    }

    static DetectorSettings of(Values values) {
        var settings = new DetectorSettings(
                values,
                layers(values),
                values.isAuto(HOT) || values.isNone(HOT) ? null : values.besideItsFile(HOT),
                values.isAuto(HOT));
        Stream.of(UNDER_TEST, REFERENCE, LEFT_OUT, BINARY, SPLIT, "align.fixed").forEach(values::layers);
        values.flag("detector.eta");
        settings.requireUsableReferences();
        return settings;
    }

    /** Returns some layers as the value of a setting. */
    public static List<Object> names(Set<SensorId> layers) {
        return layers.stream()
                .sorted()
                .<Object>map(layer -> layer.isSide() ? layer.toString() : layer.number())
                .toList();
    }

    private void requireUsableReferences() {
        for (SensorId layer : values.layers(REFERENCE)) {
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

    public Optional<String> beamFile() {
        return file("beam.by-run");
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
        return named(values).findAny().isPresent()
                || hotChannels != null
                || Stream.of("detector.pitch", "detector.scattering", "detector.material")
                        .anyMatch(key -> !values.isAuto(key) && !values.isNone(key))
                || Stream.of(UNDER_TEST, REFERENCE, LEFT_OUT, BINARY)
                        .anyMatch(key -> !values.layers(key).isEmpty());
    }

    public Set<SensorId> leftOut() {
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
        return layers.stream().anyMatch(layer -> values.has(SensorSettings.key(layer, name)));
    }

    /** Returns what the layers hold in the median event, as far as it is given. */
    public Map<SensorId, Showers.Usual> usualHits() {
        return ofEach(SensorSettings::usualHits);
    }

    /** Takes each layer's mask, and the resolution of the layers that have none of their own. */
    public Description description(Axes axes, Map<SensorId, ChannelMask> masks, @Nullable Vector2 resolution) {
        GivenLayer others = SensorSettings.ofOthers(values, axes, resolution);
        var allMasks = new HashMap<>(masks);
        layers.forEach(layer -> allMasks.put(
                layer,
                masks.getOrDefault(layer, ChannelMask.NONE).with(sensor(layer).deadLines())));
        var roles = new Roles(
                values.layers(UNDER_TEST),
                leftOut(),
                values.layers(BINARY),
                values.layers(SPLIT),
                values.layers(REFERENCE),
                ofEach(sensor -> sensor.timeWindow(axes)));
        return new Description(
                axes,
                ofEach(sensor -> sensor.given(axes, others)),
                others,
                passive(),
                BeamSettings.of(values, axes),
                allMasks,
                learnsHotChannels,
                roles);
    }

    private SensorSettings sensor(SensorId layer) {
        return new SensorSettings(values, layer);
    }

    /** Returns a value by layer, for the layers that have one. */
    private <T> Map<SensorId, T> ofEach(Function<SensorSettings, @Nullable T> reader) {
        var all = new TreeMap<SensorId, T>();
        layers.forEach(layer -> all.computeIfAbsent(layer, unused -> reader.apply(sensor(layer))));
        return all;
    }

    /** Returns the file of a layer's masked pixels, in Corryvreckan's format. */
    public Optional<String> maskFile(SensorId layer) {
        return values.has(SensorSettings.key(layer, "mask-file"))
                ? file(SensorSettings.key(layer, "mask-file"))
                : Optional.empty();
    }

    public Optional<String> name(SensorId layer) {
        return Optional.ofNullable(sensor(layer).name());
    }

    /** Returns the lines of a geometry that only Corryvreckan needs: those of a layer, or with null those of other devices. */
    public List<String> keptLines(@Nullable SensorId layer) {
        String key = layer == null ? CorryvreckanGeometry.OTHERS : SensorSettings.key(layer, "corryvreckan");
        return values.has(key) ? values.words(key) : List.of();
    }

    /** Returns the delays that are given, by layer. A stream is cut with one for both sides of a layer, which is the earlier. */
    public Map<Integer, Double> delays() {
        return ofEach(SensorSettings::electronics).entrySet().stream()
                .filter(layer -> !Double.isNaN(layer.getValue().delay()))
                .collect(Collectors.toMap(
                        layer -> layer.getKey().number(),
                        layer -> layer.getValue().delay(),
                        Math::min,
                        TreeMap::new));
    }

    /** Checks that the layers which the settings give a part to are among some, and that no passive one is. */
    public void requireLayers(Set<SensorId> present, String... keys) {
        for (GivenScatterer layer : passive()) {
            if (present.stream().anyMatch(sensor -> sensor.number() == layer.layer())) {
                throw values.error(
                        SensorSettings.key(SensorId.of(layer.layer()), "passive"),
                        "the input has hits in this layer; give the passive one a number of its own");
            }
        }
        for (String key : keys) {
            for (SensorId layer : values.layers(key)) {
                if (present.stream().noneMatch(sensor -> sensor.isAmong(Set.of(layer)))) {
                    throw values.error(key, "there is no layer " + layer + "; the layers are " + present);
                }
            }
        }
    }

    /** Checks that each region of interest has a part of its sensor. */
    public void requireRegions(Detector detector) {
        for (Sensor sensor : detector.sensors()) {
            Region roi = detector.description().given(sensor.id()).face().roi();
            Outline own = sensor.outline();
            var outline = new Outline(
                    Vector2.of(axis -> own.low().at(sensor.id().own(axis))),
                    Vector2.of(axis -> own.high().at(sensor.id().own(axis))));
            if (roi != null && !roi.overlaps(outline)) {
                throw values.error(
                        SensorSettings.key(sensor.id(), "roi"),
                        "the polygon misses the sensor; give its corners in the sensor's own x and y");
            }
        }
    }

    public Anchors anchors(Axes axes) {
        Set<SensorId> fixed = values.layers("align.fixed");
        if (values.isAuto("align.beam")) {
            return new Anchors(fixed, null);
        }
        List<Double> beam = values.exactly(axes.dimension(), "align.beam", "auto, or a direction such as [0, 0, 1]");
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
