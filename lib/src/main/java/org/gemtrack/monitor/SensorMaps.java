package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Histogram;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackSide;
import org.gemtrack.tracking.TrackedEvent;

/** Where a layer has hits, where it finds tracks, and how large its clusters are. Maps add exactly, in any order. */
public final class SensorMaps implements Serializable {

    /** Bins along an axis. An efficiency needs many tracks in each. */
    private static final int HIT_BINS = 64, TRACK_BINS = 32;

    /** Larger clusters are counted with those of this size. */
    public static final int LARGEST = 20;

    private final Histogram clusters, tested, missed;
    private final long[] sizes = new long[LARGEST + 1];

    SensorMaps(Sensor sensor) {
        Face face = sensor.face();
        clusters = face.map(HIT_BINS);
        tested = face.map(TRACK_BINS);
        missed = face.map(TRACK_BINS);
    }

    /** Adds an event to the maps of all slots. */
    public static void add(List<SensorMaps> slots, TrackedEvent event) {
        LayerClusters all = event.clusters();
        for (int c = 0; c < all.inLayers(); c++) {
            SensorMaps maps = slots.get(all.slot(c));
            maps.clusters.add(all.x(c), all.y(c));
            maps.sizes[Math.min(LARGEST, all.pixels(c))]++;
        }
        if (event.isClean()) {
            event.forEachCrossing(crossing -> slots.get(crossing.slot()).add(crossing));
        }
        for (Crossing crossing : event.trackless()) {
            slots.get(crossing.slot()).add(crossing);
        }
    }

    private void add(Crossing crossing) {
        if (crossing.isTested() && crossing.side() != TrackSide.ASTRAY) {
            tested.add(crossing.local(0), crossing.row());
            if (!crossing.hasCluster()) {
                missed.add(crossing.local(0), crossing.row());
            }
        }
    }

    public void add(SensorMaps other) {
        clusters.add(other.clusters);
        tested.add(other.tested);
        missed.add(other.missed);
        Arrays.setAll(sizes, size -> sizes[size] + other.sizes[size]);
    }

    public Histogram clusters() {
        return clusters;
    }

    /** Returns the crossings at which a hit was to be expected. */
    public Histogram tested() {
        return tested;
    }

    /** Returns those of them that have none. */
    public Histogram missed() {
        return missed;
    }

    /** Returns the number of clusters of so many pixels. */
    public long ofSize(int pixels) {
        return sizes[pixels];
    }
}
