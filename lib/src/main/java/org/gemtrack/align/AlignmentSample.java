package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.align.coarse.Prealignment;
import org.gemtrack.align.coarse.StripPrealignment;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;

/** A sample as some detector clusters it, and what its clusters say of the sensors. */
final class AlignmentSample {
    /** An event with this many times the median's pixels is a shower or a burst of noise. */
    private static final double CROWDED = 3;

    /** With a smaller share of events that are no showers, those are too few to go by. */
    private static final double FEW_CLEAN = 0.02;

    /** One run serves for correlations if it has so many events. */
    private static final int LONG_RUN = 300;

    /** No sensor resolves less than this share of its pitch, or of its size. */
    private static final double OF_PITCH = 0.02, OF_SIZE = 1e-5;

    /** Those that have clusters in three layers or more and are not crowded. Showers are kept only if nearly all are. */
    final ClusteredEvents events;

    /** The number that have clusters in three layers or more, crowded or not. */
    final int lit;

    private final Detector detector;
    /** The same events, as they were read. */
    final List<Readout> readouts = new ArrayList<>();

    AlignmentSample(List<Readout> sample, Detector detector) {
        this.detector = detector;
        var clusterer = new Clusterer(detector);
        List<LayerClusters> all = sample.stream().map(clusterer::cluster).toList();
        // A layer under test has no say in which events are taken, so that it moves no other.
        int[] tracking = detector.tracking();
        int[] lit = IntStream.range(0, all.size())
                .filter(k -> all.get(k).layers(tracking) >= 3)
                .toArray();
        this.lit = lit.length;
        IntUnaryOperator pixels =
                k -> Arrays.stream(tracking).map(all.get(k)::pixelsIn).sum();
        double median = Quantiles.median(Arrays.stream(lit).map(pixels).asDoubleStream());
        var showers = new Showers(detector, Map.of(), () -> sample);
        List<Key> runs = sample.stream().map(Readout::run).distinct().sorted().toList();
        int[] uncrowded = Arrays.stream(lit)
                .filter(k -> pixels.applyAsInt(k) <= CROWDED * median + tracking.length)
                .toArray();
        int[] clean = Arrays.stream(uncrowded)
                .filter(k -> !showers.isShower(sample.get(k).hits(), all.get(k)))
                .toArray();
        events = new ClusteredEvents(new ArrayList<>(), new ArrayList<>());
        // A run of nothing but showers can only be aligned by their cores.
        for (int k : clean.length < FEW_CLEAN * uncrowded.length ? uncrowded : clean) {
            events.clusters().add(all.get(k));
            events.runs().add(Collections.binarySearch(runs, sample.get(k).run()));
            readouts.add(sample.get(k));
        }
    }

    /** Places what it can by correlations. Runs may differ in the beam's direction, so the longest is tried alone first. */
    SortedMap<Integer, CoarsePlacement> prealign(IntFunction<LayerOverrides> overrides) {
        Collection<List<LayerClusters>> runs = byRun().values();
        List<LayerClusters> longest =
                runs.stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
        SortedMap<Integer, CoarsePlacement> placed =
                longest.size() >= LONG_RUN && runs.size() > 1 ? prealign(longest, overrides) : new TreeMap<>();
        return placed.size() >= 3
                ? placed
                : prealign(runs.stream().flatMap(List::stream).toList(), overrides);
    }

    /** Three pixel planes make tracks by themselves, which then place any strips. */
    private SortedMap<Integer, CoarsePlacement> prealign(
            List<LayerClusters> some, IntFunction<LayerOverrides> overrides) {
        Detector pixels = detector.as(sensor -> sensor.face().hasStrips() ? Sensor.Role.LEFT_OUT : sensor.role());
        if (pixels.tracking().length < 3) {
            return StripPrealignment.of(detector, some);
        }
        var found = new Prealignment(pixels, some, false);
        return found.slots().isEmpty() ? new TreeMap<>() : found.layers(overrides);
    }

    private Map<Integer, List<LayerClusters>> byRun() {
        return IntStream.range(0, events.size())
                .boxed()
                .collect(Collectors.groupingBy(
                        events.runs()::get,
                        TreeMap::new,
                        Collectors.mapping(events.clusters()::get, Collectors.toList())));
    }

    /** Returns the least resolution that each slot can have. A cluster that is one pixel wide says only which pixel. */
    List<Vector2> finest() {
        return IntStream.range(0, detector.size())
                .mapToObj(slot -> new Vector2(
                        finest(slot, 0),
                        detector.axes().across() == 1 ? 1 : finest(slot, detector.coordinates(slot) - 1)))
                .toList();
    }

    /**
     * If a share f of the clusters is one pixel wide, their particles are spread evenly over f of a pitch. That alone gives
     * a variance of f³/12 of a pitch squared.
     */
    private double finest(int slot, int axis) {
        Sensor sensor = detector.sensor(slot);
        int narrow = 0, all = 1;
        for (LayerClusters event : events.clusters()) {
            for (int c = event.start(slot); c < event.end(slot); c++, all++) {
                narrow += event.span(c, axis) == 1 ? 1 : 0;
            }
        }
        double share = Math.max(OF_PITCH, Math.sqrt(Math.pow((double) narrow / all, 3) / 12));
        return Math.max(
                share * sensor.pitch().at(axis), OF_SIZE * sensor.face().size().at(axis));
    }

    /** Returns each event's hits that are on some tracks. */
    List<BitSet> hitsOn(List<ClusteredEvents.Found> tracks) {
        List<BitSet> hits = Stream.generate(BitSet::new).limit(events.size()).toList();
        for (ClusteredEvents.Found track : tracks) {
            Arrays.stream(track.event().clusters.hitsOf(track.clusters())).forEach(hits.get(track.index())::set);
        }
        return hits;
    }
}
