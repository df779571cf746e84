package org.gemtrack.cluster;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Sorter;

/**
 * An event's clusters, in the input's coordinates. They are in order of slot and then of x, whatever the order of the
 * hits. After those come the strangers: the hits of no known layer, each a cluster without a slot or a place. Immutable.
 */
public final class LayerClusters {
    /** The first cluster of each slot, then the first stranger, and then the number of clusters. */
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

    /** Returns a mixed event, in which only chance lines clusters up: each slot's come from another event, without their hits. */
    public static LayerClusters mixed(List<LayerClusters> bySlot) {
        var starts = new int[bySlot.size() + 2];
        for (int slot = 0; slot < bySlot.size(); slot++) {
            starts[slot + 1] = starts[slot] + bySlot.get(slot).count(slot);
        }
        int size = starts[bySlot.size()];
        starts[bySlot.size() + 1] = size;
        double[] x = new double[size], y = new double[size], z = new double[size];
        var mixed = new LayerClusters(starts, new int[size], x, y, z, new int[0], new int[size + 1]);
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

    /** Returns the number of clusters that are not strangers. */
    public int inLayers() {
        return xs.length;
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
        for (int slot = 0; slot < starts.length - 2; slot++) {
            lit += count(slot) > 0 ? 1 : 0;
        }
        return lit;
    }

    /** Returns a slot's first cluster from some x on, or else its end. */
    public int firstFrom(int slot, double x) {
        return Quantiles.firstFrom(xs, start(slot), end(slot), x);
    }

    /** Tells whether every other cluster of its layer is beyond some reach of it, on one axis or the other. */
    public boolean isAlone(int cluster, double reach) {
        int slot = slots[cluster], near = 0;
        for (int c = firstFrom(slot, xs[cluster] - reach); c < end(slot) && xs[c] <= xs[cluster] + reach; c++) {
            near += Math.abs(ys[c] - ys[cluster]) <= reach ? 1 : 0;
        }
        return near == 1;
    }

    /** Returns how many of some slots have one. */
    public int layers(int[] some) {
        return (int) Arrays.stream(some).filter(slot -> count(slot) > 0).count();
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

    /** Returns the number of hits in a slot's clusters. */
    public int pixelsIn(int slot) {
        return firstHits[end(slot)] - firstHits[start(slot)];
    }

    public int pixels(int cluster) {
        return firstHits[cluster + 1] - firstHits[cluster];
    }

    /** Returns the index in the event of a cluster's k-th hit. Beyond its last, those of the next clusters follow. */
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
        int next = 0;
        for (int cluster : clusters) {
            for (int k = firstHits[cluster]; k < firstHits[cluster + 1]; k++) {
                all[next++] = hits[k];
            }
        }
        return Sorter.ascending(all);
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
}
