package org.gemtrack.survey;

import java.util.BitSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenFace;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Stagger;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** What a sample's hits show of the layers before any track is known. It fills the gaps in a description. */
public final class Survey {
    /** A layer is flat if its hits are within this share of the usual gap between layers. */
    private static final double FLAT = 0.2;

    private final List<Readout> sample;
    private final Description description;
    private final SortedMap<SensorId, LayerHits> layers;

    public Survey(List<Readout> sample, Description description) {
        this.sample = sample;
        this.description = description;
        layers = LayerHits.of(sample, description);
    }

    /** Returns the detector as described: a layer with no pitch is not clustered unless it has strips, and no channel is found hot. */
    public Detector described(Vector2 resolution) {
        return detector(
                hits -> hits.coordinates < description.axes().across() ? hits.pitch() : Vector2.ZERO, resolution);
    }

    /** Returns the detector with each layer's pitch and its hottest channels. Its errors are yet to be learned. */
    public Detector learned() {
        Detector planes = detector(LayerHits::pitch, new Vector2(1, 1));
        Detector detector = planes.with(slot -> withDeadLines(planes, slot));
        return description.findsHot()
                ? masking(
                        detector,
                        (sensor, hits) -> Occupancy.count(hits, sensor.face(), hit -> true)
                                .hotApartFromBeam())
                : detector;
    }

    /** Centroids that were given as hits leave gaps too, so only a layer of raw pixels can show dead lines. */
    private Sensor withDeadLines(Detector detector, int slot) {
        Sensor sensor = detector.sensor(slot);
        LayerHits hits = layers.get(sensor.id());
        boolean open = description.findsHot()
                && hits != null
                && sensor.mask().dead().isEmpty()
                && detector.sharesCharge(slot)
                && sensor.face().stagger().equals(Stagger.NONE);
        return hits != null && open && PitchFinder.touch(hits, sensor.pitch())
                ? sensor.masking(sensor.mask().with(hits.deadLines(sensor.pitch())))
                : sensor;
    }

    /** Returns the layers whose hits all have one energy. */
    public Set<SensorId> binary() {
        var binary = new TreeMap<>(layers);
        binary.values().removeIf(hits -> !hits.isBinary());
        return binary.keySet();
    }

    /**
     * Returns a detector with those channels masked too whose hits on no track show them to be hot.
     *
     * @param onTracks for each event of the sample, the hits that are on tracks
     * @param factor how many times its neighbours' strays a hot channel has
     */
    public Detector withStraysMasked(Detector detector, List<BitSet> onTracks, double factor) {
        return masking(detector, (sensor, hits) -> {
            IntPredicate stray = k -> !onTracks.get(hits.events[k]).get(hits.indices[k])
                    && detector.uses(sample.get(hits.events[k]), hits.indices[k]);
            Face face = sensor.hasPitch() ? sensor.face() : hits.face(hits.pitch());
            return Occupancy.count(hits, face, stray).hotAmongStrays(factor);
        });
    }

    private Detector masking(Detector detector, BiFunction<Sensor, LayerHits, List<Channel>> hot) {
        List<Sensor> masked = detector.sensors().parallelStream()
                .map(sensor -> {
                    LayerHits hits = layers.get(sensor.id());
                    return hits == null || hits.size == 0
                            ? sensor
                            : sensor.masking(sensor.mask().plusHot(hot.apply(sensor, hits)));
                })
                .toList();
        return detector.with(masked::get);
    }

    private Detector detector(Function<LayerHits, Vector2> pitch, Vector2 resolution) {
        var planes = new Detector(
                description,
                numbers().parallelStream()
                        .flatMap(layer -> Stream.ofNullable(face(layer, pitch))
                                .map(face -> description.sensor(layer, face, resolution)))
                        .toList());
        double tolerance = planes.gap() > 0 ? FLAT * planes.gap() : 0;
        return planes.with(slot -> {
            Sensor sensor = planes.sensor(slot);
            LayerHits seen = layers.get(sensor.id());
            boolean rough = seen != null && seen.size > 0 && seen.roughness() > tolerance;
            return rough ? description.sensor(sensor.id(), sensor.face().notFlat(), resolution) : sensor;
        });
    }

    private @Nullable Face face(SensorId layer, Function<LayerHits, Vector2> pitch) {
        GivenFace given = description.given(layer).face();
        LayerHits hits = layers.get(layer);
        return hits == null || hits.size == 0
                ? given.complete()
                : given.over(hits.face(Objects.requireNonNullElseGet(given.pitch(), () -> pitch.apply(hits))));
    }

    /** Returns the layers that are in the sample or the description. */
    public NavigableSet<SensorId> numbers() {
        var numbers = new TreeSet<>(layers.keySet());
        numbers.addAll(description.layers().keySet());
        return numbers;
    }

    public int hits(SensorId layer) {
        LayerHits hits = layers.get(layer);
        return hits == null ? 0 : hits.size;
    }

    /** Says what keeps a detector from being a stack of planes, and the remedy. */
    public static String whyNotPlanar(Detector detector) {
        List<SensorId> rough = detector.sensors().stream()
                .filter(sensor -> sensor.isUsed() && !sensor.face().flat())
                .map(Sensor::id)
                .toList();
        if (detector.axes().isOblique()) {
            return "the layers must lie across x, y or z, but layers.normal is oblique";
        }
        return rough.isEmpty()
                ? "the layers are not at different depths; give each its z, in the input or by input.offsets.z"
                : "the hits of layers " + rough
                        + " do not lie in planes across the layers' normal; check layers.normal, and that the input has z";
    }
}
