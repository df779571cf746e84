package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.coarse.Chain;
import org.gemtrack.align.fine.Events;
import org.gemtrack.align.survey.LayerHits;
import org.gemtrack.align.survey.Occupancy;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Clusterer;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Showers;
import org.gemtrack.detector.Sorted;
import org.gemtrack.hits.Hits;

/** A sample as some detector clusters it, and what its clusters say of the sensors. */
final class Clustered {
    /** An event with this many times the median's pixels is a shower or a burst of noise. */
    private static final double CROWDED = 3;

    /** A channel is hot if most of its hits are on no track, and those are so many times its neighbours'. */
    private static final double STRAY = 3;

    /** The events that show what is usual in a layer, and the share without a shower that is too few to go by. */
    private static final int LOOKED_AT = 2_000;

    private static final double FEW_CLEAN = 0.02;

    /** One run serves for correlations if it has so many events. */
    private static final int LONG_RUN = 300;

    /** No sensor resolves less than this share of its pitch, or of its size. */
    private static final double OF_PITCH = 0.02, OF_SIZE = 1e-5;

    /** Those that have clusters in three layers or more, and are neither crowded nor showers. */
    final Events events;

    private final Detector detector;
    private final List<Readout> readouts = new ArrayList<>();

    Clustered(List<Sampled> sample, Detector detector) {
        this.detector = detector;
        var clusterer = new Clusterer(detector);
        List<LayerClusters> all =
                sample.stream().map(event -> clusterer.cluster(event.readout())).toList();
        double median =
                Sorted.median(all.stream().filter(event -> event.layers() >= 3).mapToDouble(LayerClusters::pixels));
        List<Hits> placed = sample.stream()
                .map(event -> detector.placeUsed(event.readout()))
                .toList();
        Showers showers = Showers.of(detector, Map.of(), () -> placed.subList(0, Math.min(LOOKED_AT, placed.size())));
        int[] rich = IntStream.range(0, all.size())
                .filter(k -> all.get(k).layers() >= 3 && all.get(k).pixels() <= CROWDED * median + detector.size())
                .toArray();
        int[] clean = Arrays.stream(rich)
                .filter(k -> !showers.isShower(placed.get(k)))
                .toArray();
        events = new Events(new ArrayList<>(), new ArrayList<>());
        // A run of nothing but showers can only be aligned by their cores.
        for (int k : clean.length < FEW_CLEAN * rich.length ? rich : clean) {
            events.clusters().add(all.get(k));
            events.runs().add(sample.get(k).run());
            readouts.add(sample.get(k).readout());
        }
    }

    /** Places what it can by correlations. Runs may differ in the beam's direction, so the longest is tried alone first. */
    Chain chain() {
        Collection<List<LayerClusters>> runs = byRun().values();
        List<LayerClusters> longest =
                runs.stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
        var chain = new Chain(detector, longest.size() >= LONG_RUN && runs.size() > 1 ? longest : List.of());
        return chain.slots().size() >= 3
                ? chain
                : new Chain(detector, runs.stream().flatMap(List::stream).toList());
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
    List<Pair> finest() {
        return IntStream.range(0, detector.size())
                .mapToObj(slot -> new Pair(finest(slot, 0), detector.axes().across() == 1 ? 1 : finest(slot, 1)))
                .toList();
    }

    /** If a share f of clusters is so narrow, their particles are spread evenly over that share of a pitch. */
    private double finest(int slot, int axis) {
        Face face = detector.sensor(slot).face();
        int narrow = 0, all = 1, across = detector.axes().across(axis);
        for (int k = 0; k < events.size(); k++) {
            LayerClusters event = events.clusters().get(k);
            Hits hits = readouts.get(k).hits();
            for (int c = event.start(slot); c < event.end(slot); c++, all++) {
                double width = 0;
                for (int pixel = 1; pixel < event.pixels(c); pixel++) {
                    width = Math.max(
                            width, Math.abs(hits.at(across, event.hit(c, pixel)) - hits.at(across, event.hit(c, 0))));
                }
                narrow += width < face.pitch().at(axis) / 2 ? 1 : 0;
            }
        }
        double share = Math.max(OF_PITCH, Math.sqrt(Math.pow((double) narrow / all, 3) / 12));
        return Math.max(share * face.pitch().at(axis), OF_SIZE * face.size().at(axis));
    }

    /** Returns the layers' channels that the hits on no track show to be hot. */
    Map<Integer, List<Channel>> strayChannels(List<Events.Found> tracks, Detector aligned) {
        List<BitSet> onTracks =
                Stream.generate(BitSet::new).limit(events.size()).toList();
        for (Events.Found track : tracks) {
            Arrays.stream(track.event().clusters.hitsOf(track.clusters())).forEach(onTracks.get(track.index())::set);
        }
        Map<Integer, LayerHits> all = LayerHits.of(readouts, detector.axes());
        var hot = new ConcurrentSkipListMap<Integer, List<Channel>>();
        LayerHits.of(
                        readouts,
                        detector.axes(),
                        k -> hit -> !onTracks.get(k).get(hit) && aligned.uses(readouts.get(k), hit))
                .entrySet()
                .parallelStream()
                .forEach(entry -> {
                    int layer = entry.getKey();
                    LayerHits strays = entry.getValue();
                    if (strays.size() > 0) {
                        Face face = aligned.sensor(aligned.slot(layer)).face();
                        LayerHits hits = Objects.requireNonNull(all.get(layer));
                        Occupancy ofAll = new Occupancy(hits, face), ofStrays = ofAll.of(strays);
                        hot.put(
                                layer,
                                ofStrays.hot(STRAY).stream()
                                        .filter(channel -> 2 * ofStrays.count(channel) > ofAll.count(channel))
                                        .toList());
                    }
                });
        hot.values().removeIf(List::isEmpty);
        return hot;
    }
}
