package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.detector.Counts;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.refit.Tracked;

/** Where a layer has hits, where it finds tracks, and how large its clusters are. Maps add exactly, in any order. */
public final class SensorMaps implements Serializable {
    private static final long serialVersionUID = 1;

    /** Bins along an axis. An efficiency needs many tracks in each. */
    private static final int HIT_BINS = 64, TRACK_BINS = 32;

    /** Larger clusters are counted with those of this size. */
    public static final int LARGEST = 20;

    private final Counts clusters, tested, passed;
    private final long[] sizes = new long[LARGEST + 1];

    private SensorMaps(Face face) {
        clusters = Counts.over(face, HIT_BINS);
        tested = Counts.over(face, TRACK_BINS);
        passed = Counts.over(face, TRACK_BINS);
    }

    /** Returns empty ones for each slot. */
    public static List<SensorMaps> of(Detector detector) {
        return detector.sensors().stream()
                .map(sensor -> new SensorMaps(sensor.face()))
                .toList();
    }

    /** Adds an event to the maps of all slots. */
    public static void add(List<SensorMaps> slots, Tracked event) {
        LayerClusters all = event.clusters();
        for (int c = 0; c < all.size(); c++) {
            SensorMaps maps = slots.get(all.slot(c));
            maps.clusters.add(all.x(c), all.y(c));
            maps.sizes[Math.min(LARGEST, all.pixels(c))]++;
        }
        event.forEachTest(crossing -> {
            SensorMaps maps = slots.get(crossing.slot());
            maps.tested.add(crossing.local().u(), crossing.local().v());
            if (crossing.match() != null) {
                maps.passed.add(crossing.local().u(), crossing.local().v());
            }
        });
    }

    public void add(SensorMaps other) {
        clusters.add(other.clusters);
        tested.add(other.tested);
        passed.add(other.passed);
        Arrays.setAll(sizes, size -> sizes[size] + other.sizes[size]);
    }

    public Counts clusters() {
        return clusters;
    }

    /** Returns the crossings at which a hit was to be expected. */
    public Counts tested() {
        return tested;
    }

    /** Returns those of them that have one. */
    public Counts passed() {
        return passed;
    }

    /** Returns the number of clusters of so many pixels. */
    public long ofSize(int pixels) {
        return sizes[pixels];
    }
}
