package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;

/** A sample as some detector clusters it, and what its clusters say of the sensors. */
final class AlignmentSample {
    /** An event with this many times the median's pixels is a shower or a burst of noise. */
    private static final double CROWDED = 3;

    /** With a smaller share of events that are no showers, those are too few to go by. */
    private static final double FEW_CLEAN = 0.02;

    /** Up to so many clusters in each side of strips are no burden. */
    private static final double BUSY = 8;

    /** One run serves for correlations if it has so many events. */
    private static final int LONG_RUN = 300;

    /** No sensor resolves less than this share of its pitch, or of its size. */
    private static final double OF_PITCH = 0.02, OF_SIZE = 1e-5;

    /** So many clusters on tracks show a detector well enough. */
    private static final int ENOUGH_CLUSTERS = 32_000;

    /** Those that have clusters in three layers or more and are not crowded. Showers are kept only if nearly all are. */
    final List<Readout> events = new ArrayList<>();

    /** Each one's, in all layers that are used. */
    final List<LayerClusters> clusters = new ArrayList<>();

    /** The number that have clusters in three layers or more, crowded or not. */
    final int lit;

    private final Detector detector;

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

        int[] uncrowded = Arrays.stream(lit)
                .filter(k -> pixels.applyAsInt(k) <= CROWDED * median + tracking.length)
                .toArray();
        int[] clean = Arrays.stream(uncrowded)
                .filter(k -> !showers.isShower(sample.get(k).hits(), all.get(k)))
                .toArray();

        // A run of nothing but showers can only be aligned by their cores.
        for (int k : quieter(clean.length < FEW_CLEAN * uncrowded.length ? uncrowded : clean, all)) {
            clusters.add(all.get(k));
            events.add(sample.get(k));
        }
    }

    /** While errors are wide, the lines through strips grow as the fourth power of their clusters. So of busy events, the quietest serve. */
    private int[] quieter(int[] some, List<LayerClusters> all) {
        int[] tracking = detector.tracking();
        IntToDoubleFunction clustersOf =
                k -> Arrays.stream(tracking).map(all.get(k)::count).average().orElse(0);
        double most = Math.max(
                BUSY,
                Quantiles.of(
                        Arrays.stream(some).mapToDouble(clustersOf), Math.min(1, (double) LONG_RUN / some.length)));
        return Arrays.stream(some)
                .filter(k -> detector.sensorsPerPoint() <= 1.5 || clustersOf.applyAsDouble(k) <= most)
                .toArray();
    }

    int size() {
        return events.size();
    }

    /** Tracks as many events as show a detector well enough. */
    List<TrackedEvent> track(Setup setup) {
        return Tracker.trackFirst(setup, events, enough(detector));
    }

    /** Tracks enough of each run to show its beam. */
    List<TrackedEvent> trackEachRun(Setup setup) {
        Map<Key, List<Readout>> runs =
                events.stream().collect(Collectors.groupingBy(Readout::run, TreeMap::new, Collectors.toList()));
        return runs.values().stream()
                .flatMap(run -> Tracker.trackFirst(
                        setup, run, Math.max(2 * LONG_RUN, enough(detector) / (int) Math.sqrt(runs.size())))
                        .stream())
                .toList();
    }

    /** Returns the number of tracks that this takes. Long ones say more, and cost far more. */
    static int enough(Detector detector) {
        return ENOUGH_CLUSTERS / Math.max(8, detector.size());
    }

    /** Places what it can by correlations. Runs may differ in the beam's direction, so the longest is tried alone first. */
    SortedMap<Integer, CoarsePlacement> prealign(IntFunction<GivenPlacement> given) {
        Collection<List<LayerClusters>> runs = IntStream.range(0, size())
                .boxed()
                .collect(Collectors.groupingBy(
                        k -> events.get(k).run(), TreeMap::new, Collectors.mapping(clusters::get, Collectors.toList())))
                .values();
        List<LayerClusters> longest =
                runs.stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
        SortedMap<Integer, CoarsePlacement> placed = longest.size() >= LONG_RUN && runs.size() > 1
                ? CoarsePlacement.byCorrelations(detector, longest, given)
                : new TreeMap<>();
        return placed.size() >= 3
                ? placed
                : CoarsePlacement.byCorrelations(
                        detector, runs.stream().flatMap(List::stream).toList(), given);
    }

    /**
     * Returns the sensors that a track needs while some are being placed: over half of those that an event usually has hits
     * in, which spares the search most chance tracks. But six points, or a third of them, are always enough.
     */
    int fewestSensors(Detector placed) {
        int[] tracking = placed.tracking();
        int usual = (int) Quantiles.median(clusters.stream().mapToDouble(event -> event.layers(tracking)));
        return Math.max(3, Math.min(usual / 2 + 1, Math.max((int) (6 * placed.sensorsPerPoint()), usual / 3)));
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
        for (LayerClusters event : clusters) {
            for (int c = event.start(slot); c < event.end(slot); c++, all++) {
                narrow += event.span(c, axis) == 1 ? 1 : 0;
            }
        }
        double share = Math.max(OF_PITCH, Math.sqrt(Math.pow((double) narrow / all, 3) / 12));
        return Math.max(
                share * sensor.pitch().at(axis),
                OF_SIZE * sensor.outline().size().at(axis));
    }
}
