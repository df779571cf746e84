package org.gemtrack.align.survey;

import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.HotChannels;
import org.gemtrack.detector.Known;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Sensor;
import org.jspecify.annotations.Nullable;

/** Builds a detector from its description, with a sample's hits to fill the gaps in that. */
public final class Survey {
    /** Before tracks are known, a channel is hot if it fires so many times as often as its neighbours. */
    private static final double HOT = 5;

    /** A layer is flat if its hits are within this share of the usual gap between layers. */
    private static final double FLAT = 0.2;

    private final Description description;
    private final SortedMap<Integer, LayerHits> layers;

    public Survey(List<Readout> sample, Description description) {
        this.description = description;
        layers = LayerHits.of(sample, description.axes());
    }

    /** Returns the detector as described: a layer with no pitch is not clustered, and no channel is found hot. */
    public Detector described(Pair resolution) {
        return detector(hits -> Pair.ZERO, resolution);
    }

    /** Returns the detector with each layer's pitch and its hottest channels. Its errors are yet to be learned. */
    public Detector learned() {
        Detector detector = detector(Pitch::of, new Pair(1, 1));
        if (description.hot() != null) {
            return detector;
        }
        return new Detector(
                detector.axes(),
                detector.sensors().parallelStream().map(this::withHot).toList());
    }

    private Sensor withHot(Sensor sensor) {
        LayerHits hits = layers.get(sensor.layer());
        return hits == null || hits.size() == 0
                ? sensor
                : sensor.masking(new HotChannels(new Occupancy(hits, sensor.face()).hotApartFromBeam(HOT)));
    }

    private Detector detector(Function<LayerHits, Pair> pitch, Pair resolution) {
        return new Detector(
                description.axes(),
                numbers().parallelStream()
                        .flatMap(layer -> Stream.ofNullable(face(layer, pitch))
                                .map(face -> description.sensor(layer, face, resolution)))
                        .toList());
    }

    private @Nullable Face face(int layer, Function<LayerHits, Pair> pitch) {
        Known known = description.known(layer);
        LayerHits hits = layers.get(layer);
        return hits == null || hits.size() == 0
                ? known.face()
                : known.over(hits.face(Objects.requireNonNullElseGet(known.pitch(), () -> pitch.apply(hits))));
    }

    /** Returns the layers that are in the sample or the description. */
    public NavigableSet<Integer> numbers() {
        var numbers = new TreeSet<>(layers.keySet());
        numbers.addAll(description.layers().keySet());
        return numbers;
    }

    public int hits(int layer) {
        LayerHits hits = layers.get(layer);
        return hits == null ? 0 : hits.size();
    }

    /** Returns the layers whose hits do not lie in a plane across the normal. */
    public List<Integer> notFlat(Detector detector) {
        return detector.sensors().stream()
                .filter(sensor -> {
                    LayerHits hits = layers.get(sensor.layer());
                    return hits != null
                            && hits.size() > 0
                            && sensor.role() != Sensor.Role.LEFT_OUT
                            && hits.roughness() > FLAT * detector.gap();
                })
                .map(Sensor::layer)
                .toList();
    }
}
