package org.gemtrack.cluster;

import java.util.Arrays;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Sorter;

/**
 * An event's clusters, in the input's coordinates. They are in order of slot and then of x, whatever the order of the
 * hits. After those come the strangers: the hits of no known layer, each a cluster without a slot or a place. Immutable.
 */
public final class LayerClusters {
    private static final int LONGEST = 255;
    private static final double[] NONE = {};

    /** The first cluster of each slot, then the first stranger, and then the number of clusters. */
    private final int[] starts;

    /** Each cluster's slot, and then its two spans, in a byte each. */
    private final int[] kinds;

    private final double[] xs, ys;

    /** How far each lies off its layer's face. */
    private final double[] lifts;

    /** What the η correction added to each x and y, in turn. Empty if no sensor has one. */
    final double[] etaShifts;

    /** The event's hits, cluster after cluster, and where each cluster's begin. */
    final int[] hits, firstHits;

    private final int repeats;

    /** Each cluster's time, and the size of the signal that gives it, in turn. Empty if the event has no times. */
    double[] times = NONE;
    /** The error that each has beyond its sensor's. Empty if no strips are masked. */
    double[] doubts = NONE;

    /** Makes room for a {@link Clusterer} to fill. */
    LayerClusters(int[] starts, int inLayers, int pixels, int repeats, boolean corrected) {
        this.starts = starts;
        this.repeats = repeats;
        kinds = new int[inLayers];
        xs = new double[inLayers];
        ys = new double[inLayers];
        lifts = new double[inLayers];
        etaShifts = corrected ? new double[2 * inLayers] : NONE;
        hits = new int[pixels];
        firstHits = new int[starts[starts.length - 1] + 1];
    }

    static int spans(int x, int y) {
        return Math.min(x, LONGEST) << Byte.SIZE | Math.min(y, LONGEST);
    }

    void set(int cluster, int slot, double x, double y, double lift, int spans) {
        kinds[cluster] = slot << Short.SIZE | spans;
        xs[cluster] = x;
        ys[cluster] = y;
        lifts[cluster] = lift;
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

    /** Returns how many of some slots have one. */
    public int layers(int[] some) {
        return (int) Arrays.stream(some).filter(slot -> count(slot) > 0).count();
    }

    public int slot(int cluster) {
        return kinds[cluster] >>> Short.SIZE;
    }

    /** Returns the pixels that a cluster spans along its sensor's x, for 0, or y. */
    public int span(int cluster, int axis) {
        return (kinds[cluster] >> (axis == 0 ? Byte.SIZE : 0)) & LONGEST;
    }

    public boolean hasTimes() {
        return times.length > 0;
    }

    /** Returns the time of its strongest hit, less the delay and the walk. */
    public double time(int cluster) {
        return times[2 * cluster];
    }

    /** Returns that hit's signal; NaN without energies. */
    public double timeSignal(int cluster) {
        return times[2 * cluster + 1];
    }

    public double etaShift(int cluster, int axis) {
        return etaShifts.length == 0 ? 0 : etaShifts[2 * cluster + axis];
    }

    /** Returns the hits that lie exactly where another of their layer does. */
    public int repeats() {
        return repeats;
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

    /** Moves a cluster along x, though not past its neighbours. */
    void move(int cluster, double by) {
        int slot = slot(cluster);
        xs[cluster] = Math.max(
                cluster > start(slot) ? xs[cluster - 1] : Double.NEGATIVE_INFINITY,
                Math.min(cluster + 1 < end(slot) ? xs[cluster + 1] : Double.POSITIVE_INFINITY, xs[cluster] + by));
    }

    /** Returns the error that a cluster has beyond its sensor's. */
    public double doubt(int cluster) {
        return doubts.length == 0 ? 0 : doubts[cluster];
    }
}
