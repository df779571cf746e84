package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.hits.Hits;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/** What a reconstruction's events say of its layers, run by run. Monitors add exactly, in any order. */
public final class Monitor implements Serializable {

    private final Detector detector;
    private final List<Residuals> none;
    private final List<SensorMaps> maps;
    private final Quality quality = new Quality();
    private final SortedMap<Key, Run> runs = new TreeMap<>();
    private final SortedSet<Integer> strangers = new TreeSet<>();
    private final double[] residual;

    /** That of the last event. */
    private @Nullable Run last;

    private record Run(Key name, List<LayerSums> slots, Timeline timeline) implements Serializable {
        Run plus(Run other) {
            return new Run(
                    name,
                    IntStream.range(0, slots.size())
                            .mapToObj(slot -> slots.get(slot).plus(other.slots.get(slot)))
                            .toList(),
                    timeline.add(other.timeline));
        }
    }

    /** Takes how far from a track a residual counts, in its expected widths. */
    public Monitor(Detector detector, double window) {
        this.detector = detector;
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
        Crossings crossings = event.crossings();
        for (int k = 0; event.isClean() && k < crossings.size(); k++) {
            run.slots.get(crossings.slot(k)).add(crossings, k, detector.axes(), residual);
        }
        if (detector.isPlanar()) {
            SensorMaps.add(maps, event);
            run.timeline.add(event);
        }
        for (int hit = 0; event.result().skipped() > 0 && hit < hits.size(); hit++) {
            if (detector.slot(hits.layer(hit)) < 0
                    && hits.isFinite(hit)
                    && detector.description().needsPlanes()) {
                strangers.add(hits.layer(hit));
            }
        }
    }

    private Run newRun(Key name) {
        return new Run(
                name,
                none.stream()
                        .map(empty -> new LayerSums(new EfficiencyCounts(), empty.none()))
                        .toList(),
                new Timeline(detector));
    }

    public Monitor add(Monitor other) {
        IntStream.range(0, maps.size()).forEach(slot -> maps.get(slot).add(other.maps.get(slot)));
        other.runs.forEach((name, run) -> runs.merge(name, run, Run::plus));
        quality.add(other.quality);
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

    /** Returns what all runs say together, by layer. */
    public SortedMap<Integer, LayerSums> layers() {
        var all = new TreeMap<Integer, LayerSums>();
        for (Run run : runs.values()) {
            IntStream.range(0, detector.size())
                    .forEach(slot -> all.merge(detector.sensor(slot).layer(), run.slots.get(slot), LayerSums::plus));
        }
        return all;
    }

    public List<Drift> drifts() {
        var timelines = new TreeMap<Key, Timeline>();
        runs.forEach((name, run) -> timelines.put(name, run.timeline));
        return Drift.in(timelines, detector);
    }

    /** Returns the layers whose hits were left out because the detector does not have them. */
    public SortedSet<Integer> strangers() {
        return strangers;
    }
}
