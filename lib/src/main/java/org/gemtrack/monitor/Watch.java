package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.hits.Hits;
import org.gemtrack.refit.Tracked;

/**
 * What is watched of a detector while its events are reconstructed. Watches add exactly, in any order.
 *
 * @param <R> what names a run
 */
public final class Watch<R extends Comparable<R> & Serializable> implements Serializable {
    private static final long serialVersionUID = 1;

    private final Detector detector;
    private final List<SensorMaps> maps;
    private final SortedMap<R, Timeline> runs = new TreeMap<>();
    private final SortedSet<Integer> strangers = new TreeSet<>();

    public Watch(Detector detector) {
        this.detector = detector;
        maps = SensorMaps.of(detector);
    }

    /** Takes an event, with a number that orders it within its run. */
    public void add(R run, long number, Hits raw, Tracked event) {
        SensorMaps.add(maps, event);
        runs.computeIfAbsent(run, unused -> new Timeline(detector)).add(number, event);
        for (int hit = 0; event.clusters().pixels() < raw.size() && hit < raw.size(); hit++) {
            if (detector.slot(raw.layer(hit)) < 0 && raw.isFinite(hit)) {
                strangers.add(raw.layer(hit));
            }
        }
    }

    public Watch<R> add(Watch<R> other) {
        IntStream.range(0, maps.size()).forEach(slot -> maps.get(slot).add(other.maps.get(slot)));
        other.runs.forEach((run, timeline) -> runs.merge(run, timeline, Timeline::add));
        strangers.addAll(other.strangers);
        return this;
    }

    public Detector detector() {
        return detector;
    }

    public SensorMaps maps(int slot) {
        return maps.get(slot);
    }

    public List<Drift<R>> drifts() {
        return Drift.in(runs, detector);
    }

    /** Returns the layers that had hits, and that the detector does not have. */
    public SortedSet<Integer> strangers() {
        return strangers;
    }
}
