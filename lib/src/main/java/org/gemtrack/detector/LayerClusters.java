package org.gemtrack.detector;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import org.gemtrack.hits.Hits;

/**
 * An event's clusters, in the input's coordinates. They are in order of slot and then of x, whatever the order of the
 * hits. Immutable.
 */
public final class LayerClusters {
    /** The first cluster of each slot, and then the number of clusters. */
    final int[] starts;

    final int[] slots;
    final double[] xs, ys;

    /** How far each lies off its layer's face. */
    final double[] lifts;

    /** The event's hits, cluster after cluster, and where each cluster's begin. */
    private final int[] hits, firstHits;

    LayerClusters(int[] starts, int[] slots, double[] xs, double[] ys, double[] lifts, int[] hits, int[] firstHits) {
        this.starts = starts;
        this.slots = slots;
        this.xs = xs;
        this.ys = ys;
        this.lifts = lifts;
        this.hits = hits;
        this.firstHits = firstHits;
    }

    /** Returns an event of chance: it has each slot's clusters from another event, and no hits behind them. */
    public static LayerClusters mixed(List<LayerClusters> bySlot) {
        var starts = new int[bySlot.size() + 1];
        for (int slot = 0; slot < bySlot.size(); slot++) {
            starts[slot + 1] = starts[slot] + bySlot.get(slot).count(slot);
        }
        int size = starts[bySlot.size()];
        var mixed = new LayerClusters(
                starts,
                new int[size],
                new double[size],
                new double[size],
                new double[size],
                new int[0],
                new int[size + 1]);
        for (int slot = 0; slot < bySlot.size(); slot++) {
            LayerClusters from = bySlot.get(slot);
            Arrays.fill(mixed.slots, starts[slot], starts[slot + 1], slot);
            System.arraycopy(from.xs, from.start(slot), mixed.xs, starts[slot], from.count(slot));
            System.arraycopy(from.ys, from.start(slot), mixed.ys, starts[slot], from.count(slot));
            System.arraycopy(from.lifts, from.start(slot), mixed.lifts, starts[slot], from.count(slot));
        }
        return mixed;
    }

    public int size() {
        return starts[starts.length - 1];
    }

    public int start(int slot) {
        return starts[slot];
    }

    public int end(int slot) {
        return starts[slot + 1];
    }

    public int count(int slot) {
        return end(slot) - start(slot);
    }

    /** Returns the number of layers that have a cluster. */
    public int layers() {
        int lit = 0;
        for (int slot = 0; slot < starts.length - 1; slot++) {
            lit += count(slot) > 0 ? 1 : 0;
        }
        return lit;
    }

    /** Returns a slot's first cluster from some x on, or else its end. */
    public int firstFrom(int slot, double x) {
        return Sorted.firstFrom(xs, start(slot), end(slot), x);
    }

    /** Tells whether every other cluster of its layer is beyond some reach of it, on one axis or the other. */
    public boolean isAlone(int cluster, double reach) {
        int slot = slots[cluster], near = 0;
        for (int c = firstFrom(slot, xs[cluster] - reach); c < end(slot) && xs[c] <= xs[cluster] + reach; c++) {
            near += Math.abs(ys[c] - ys[cluster]) <= reach ? 1 : 0;
        }
        return near == 1;
    }

    public int slot(int cluster) {
        return slots[cluster];
    }

    public double x(int cluster) {
        return xs[cluster];
    }

    public double y(int cluster) {
        return ys[cluster];
    }

    public double lift(int cluster) {
        return lifts[cluster];
    }

    /** Returns the number of hits in all clusters. */
    public int pixels() {
        return firstHits[size()];
    }

    public int pixels(int cluster) {
        return firstHits[cluster + 1] - firstHits[cluster];
    }

    /** Returns the index in the event of a cluster's k-th hit. */
    public int hit(int cluster, int k) {
        return hits[firstHits[cluster] + k];
    }

    /** Returns the indices in the event of the hits of some clusters, ascending. */
    public int[] hitsOf(int... clusters) {
        int count = 0;
        for (int cluster : clusters) {
            count += pixels(cluster);
        }
        var all = new int[count];
        for (int cluster : clusters) {
            count -= pixels(cluster);
            System.arraycopy(hits, firstHits[cluster], all, count, pixels(cluster));
        }
        Arrays.sort(all);
        return all;
    }

    /** Returns the cluster of each of the event's hits, or -1. */
    public int[] ofHits(int size) {
        var clusters = new int[size];
        Arrays.fill(clusters, -1);
        for (int cluster = 0; cluster < size(); cluster++) {
            for (int k = firstHits[cluster]; k < firstHits[cluster + 1]; k++) {
                clusters[hits[k]] = cluster;
            }
        }
        return clusters;
    }

    /** Returns some clusters as hits in the aligned frame, with NaN for the others. */
    public Hits placed(Detector detector, IntPredicate wanted) {
        double[] us = new double[size()], vs = new double[size()], ws = new double[size()];
        var layers = new int[size()];
        for (int c = 0; c < size(); c++) {
            Sensor sensor = detector.sensor(slots[c]);
            us[c] = wanted.test(c) ? sensor.frame().u(xs[c], ys[c]) : Double.NaN;
            vs[c] = sensor.frame().v(xs[c], ys[c]);
            ws[c] = sensor.frame().w(xs[c], ys[c]) + lifts[c];
            layers[c] = sensor.layer();
        }
        return detector.axes().hits(us, vs, ws).withLayers(layers);
    }
}
