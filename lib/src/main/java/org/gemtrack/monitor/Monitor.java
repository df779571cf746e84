package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TimeReference;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/** What a reconstruction's events say of its layers, run by run. Monitors add exactly, in any order. */
public final class Monitor implements Serializable {

    private final Detector detector;
    private final List<Residuals> none;
    private final List<SensorMaps> maps;
    private final Quality quality = new Quality();
    private final SortedMap<Key, Run> runs = new TreeMap<>();
    private final SortedSet<SensorId> strangers = new TreeSet<>();
    private final double[] residual;
    private final double window;
    private final List<TimeReference> references;

    /** By slot: the hits that lie exactly on another. */
    private final long[] repeats;

    /** That of the last event. */
    private @Nullable Run last;

    private record Run(Key name, List<LayerSums> slots, List<SensorSums> sensors) implements Serializable {
        Run plus(Run other) {
            return new Run(
                    name,
                    IntStream.range(0, slots.size())
                            .mapToObj(slot -> slots.get(slot).plus(other.slots.get(slot)))
                            .toList(),
                    IntStream.range(0, sensors.size())
                            .mapToObj(k -> sensors.get(k).add(other.sensors.get(k)))
                            .toList());
        }
    }

    /** Takes how far from a track a residual counts, in its expected widths. */
    public Monitor(Detector detector, double window) {
        this.detector = detector;
        this.window = window;
        references = TimeReference.of(detector);
        repeats = new long[detector.size()];
        none = ExpectedWidths.ofResiduals(detector).stream()
                .map(widths -> new Residuals(widths, window))
                .toList();
        maps = detector.isPlanar()
                ? detector.sensors().stream().map(SensorMaps::new).toList()
                : List.of();
        residual = new double[detector.axes().dimension()];
    }

    /** Takes any event. A shower says nothing of the layers, and is passed over. */
    public void add(TrackedEvent event) {
        if (event.isShower()) {
            return;
        }
        quality.add(event);
        Hits hits = event.readout().hits();
        if (!hits.hasLayers() || hits.size() == 0) {
            return;
        }
        Key name = event.readout().run();
        Run run = last != null && last.name.equals(name) ? last : runs.computeIfAbsent(name, this::newRun);
        last = run;
        for (int t = 0; event.isClean() && t < event.passages().size(); t++) {
            for (Crossing crossing : event.passages().get(t).crossings()) {
                run.slots.get(crossing.slot()).add(crossing, residual);
            }
            for (int s = 0; s < run.sensors.size(); s++) {
                run.sensors.get(s).add(event, t, references);
            }
        }
        for (Crossing crossing : event.trackless()) {
            run.slots.get(crossing.slot()).add(crossing, residual);
        }
        if (event.clusters().repeats() > 0) {
            countRepeats(event);
        }
        if (detector.isPlanar()) {
            SensorMaps.add(maps, event);
        }
        for (int hit = 0; event.result().skipped() > 0 && hit < hits.size(); hit++) {
            if (detector.slot(event.readout(), hit) < 0
                    && hits.isFinite(hit)
                    && detector.description().needsPlanes()) {
                strangers.add(event.readout().sensor(hit));
            }
        }
    }

    private void countRepeats(TrackedEvent event) {
        Hits hits = event.readout().hits();
        LayerClusters clusters = event.clusters();
        for (int slot = 0; slot < repeats.length; slot++) {
            int first = clusters.start(slot);
            repeats[slot] += clusters.pixelsIn(slot)
                    - IntStream.range(0, clusters.pixelsIn(slot))
                            .map(k -> clusters.hit(first, k))
                            .mapToObj(hit -> new Vector2(
                                    detector.axes().u(hits, hit),
                                    detector.axes().v(hits, hit)))
                            .distinct()
                            .count();
        }
    }

    private Run newRun(Key name) {
        return new Run(
                name,
                none.stream()
                        .map(empty -> new LayerSums(new EfficiencyCounts(), new EfficiencyCounts(), empty.none()))
                        .toList(),
                Arrays.stream(detector.isPlanar() ? detector.underTest() : new int[0])
                        .mapToObj(slot -> new SensorSums(
                                detector,
                                slot,
                                ExpectedWidths.ofLocalResiduals(detector).get(slot),
                                window))
                        .toList());
    }

    public Monitor add(Monitor other) {
        IntStream.range(0, maps.size()).forEach(slot -> maps.get(slot).add(other.maps.get(slot)));
        other.runs.forEach((name, run) -> runs.merge(name, run, Run::plus));
        quality.add(other.quality);
        Arrays.setAll(repeats, slot -> repeats[slot] + other.repeats[slot]);
        strangers.addAll(other.strangers);
        last = null;
        return this;
    }

    public Detector detector() {
        return detector;
    }

    public Quality quality() {
        return quality;
    }

    /** Returns each slot's maps; none unless the layers are planes. */
    public List<SensorMaps> maps() {
        return maps;
    }

    /** Returns what each run says, by slot. */
    public SortedMap<Key, List<LayerSums>> runs() {
        var all = new TreeMap<Key, List<LayerSums>>();
        runs.forEach((name, run) -> all.put(name, run.slots));
        return all;
    }

    /** Returns what each run says of the sensors under test. */
    SortedMap<Key, List<SensorSums>> sensors() {
        var all = new TreeMap<Key, List<SensorSums>>();
        runs.forEach((name, run) -> all.put(name, run.sensors));
        return all;
    }

    /** Returns the hits that lie exactly on another of their event, by the flat layers that have any. */
    public SortedMap<SensorId, Long> repeats() {
        var layers = new TreeMap<SensorId, Long>();
        IntStream.range(0, repeats.length)
                .filter(slot -> repeats[slot] > 0 && detector.isPlanar())
                .forEach(slot -> layers.put(detector.sensor(slot).id(), repeats[slot]));
        return layers;
    }

    /** Returns what all runs say together, by layer. */
    public SortedMap<SensorId, LayerSums> layers() {
        var all = new TreeMap<SensorId, LayerSums>();
        for (Run run : runs.values()) {
            IntStream.range(0, detector.size())
                    .forEach(slot -> all.merge(detector.sensor(slot).id(), run.slots.get(slot), LayerSums::plus));
        }
        return all;
    }

    /** Returns the layers whose hits were left out because the detector does not have them. */
    public SortedSet<SensorId> strangers() {
        return strangers;
    }
}
