package org.gemtrack.gem;

import java.util.Arrays;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Points;

/**
 * The usable hits of the event being fitted: scaled by the resolution, and numbered from the outermost inwards. That
 * order depends only on where the hits are, so the order of the input cannot change a fit.
 */
public final class Event {
    /** A uniform spread over a side s has the variance s² / 12. */
    public static final double SIDE_SQUARED_PER_VARIANCE = 12;

    /** The steps across an axis in a fixed-point sum: a long holds this many for each hit of any array. */
    private static final double FIXED_POINT_STEPS = 0x1p31;

    /** Squares of coordinates must not overflow. */
    private static final double LARGEST = 1e100;

    public final int dimension;
    public final int capacity;
    public final Points points;
    public final double[][] axes;
    public final int[] layer;

    /** Each hit's index in the input. */
    final int[] source;

    /** 0, 1, 2 and so on: every hit, as a model takes them. */
    public final int[] all;

    /** A unit weight for every hit. */
    public final double[] ones;

    public final Sorter sorter;

    public int size;
    int distinct;
    public boolean layered;

    private final double[][] unsorted;
    private final double[] depth;
    private final double[] centre;
    private final double[] spread;

    Event(Rules rules, int dimension, int capacity) {
        this.dimension = dimension;
        this.capacity = capacity;
        axes = new double[dimension][capacity];
        unsorted = new double[dimension][capacity];
        var resolution = new double[dimension];
        Arrays.setAll(resolution, rules::resolution);
        points = new Points(axes, resolution);
        layer = new int[capacity];
        source = new int[capacity];
        all = new int[capacity];
        Arrays.setAll(all, i -> i);
        ones = new double[capacity];
        Arrays.fill(ones, 1);
        depth = new double[capacity];
        centre = new double[dimension];
        spread = new double[dimension * dimension];
        sorter = new Sorter(capacity);
    }

    void load(Hits hits) {
        size = 0;
        for (int hit = 0; hit < hits.size(); hit++) {
            boolean usable = true;
            for (int a = 0; a < dimension; a++) {
                unsorted[a][hit] = hits.at(a, hit) / points.resolution(a);
                usable &= Math.abs(unsorted[a][hit]) < LARGEST;
            }
            if (usable) {
                depth[hit] = 0;
                source[size++] = hit;
            }
        }
        for (int a = 0; a < dimension; a++) {
            double[] axis = unsorted[a];
            double mean = mean(axis);
            centre[a] = mean;
            for (int i = 0; i < size; i++) {
                depth[source[i]] -= (axis[source[i]] - mean) * (axis[source[i]] - mean);
            }
        }
        distinct = order(0, size, depth, 0);
        for (int a = 0; a < dimension; a++) {
            for (int i = 0; i < size; i++) {
                axes[a][i] = unsorted[a][source[i]];
            }
        }
        layered = hits.hasLayers();
        for (int i = 0; layered && i < size; i++) {
            layer[i] = hits.layer(source[i]);
        }
    }

    /** Sums in fixed point, since a floating-point sum depends on the order of its terms. */
    private double mean(double[] axis) {
        double low = LARGEST, high = -LARGEST;
        for (int i = 0; i < size; i++) {
            double value = axis[source[i]];
            low = value < low ? value : low;
            high = value > high ? value : high;
        }
        if (!(high > low)) {
            return low;
        }
        double steps = FIXED_POINT_STEPS / (high - low);
        long sum = 0;
        for (int i = 0; i < size; i++) {
            sum += (long) ((axis[source[i]] - low) * steps);
        }
        return low + sum / (steps * size);
    }

    /** Sorts by a key, then its ties by each axis in turn, and returns the number of distinct places. */
    private int order(int from, int to, double[] key, int nextAxis) {
        sorter.sort(source, from, to, key);
        int places = 0;
        for (int start = from, end = from; start < to; start = end) {
            while (end < to && key[source[end]] == key[source[start]]) {
                end++;
            }
            places += end - start > 1 && nextAxis < dimension ? order(start, end, unsorted[nextAxis], nextAxis + 1) : 1;
        }
        return places;
    }

    public double distanceSquared(int hit, double[] place) {
        double sum = 0;
        for (int a = 0; a < dimension; a++) {
            sum += (axes[a][hit] - place[a]) * (axes[a][hit] - place[a]);
        }
        return sum;
    }

    public void copy(int hit, double[] place) {
        for (int a = 0; a < dimension; a++) {
            place[a] = axes[a][hit];
        }
    }

    /** Returns the diagonal of the hits' bounding box. */
    public double diagonal() {
        double sum = 0;
        for (double[] axis : axes) {
            double low = axis[0], high = axis[0];
            for (int i = 1; i < size; i++) {
                low = Math.min(low, axis[i]);
                high = Math.max(high, axis[i]);
            }
            sum += (high - low) * (high - low);
        }
        return Math.sqrt(sum);
    }

    /**
     * Returns the volume of a uniformly filled box with the hits' covariance, and no side shorter than the one given.
     * Unlike a bounding box's, it stays the same when the event turns.
     */
    public double volume(double shortestSide) {
        int n = dimension;
        double floor = shortestSide * shortestSide;
        double volume = 1;
        // The diagonal of a Cholesky factor multiplies to the root of the determinant.
        for (int a = 0; a < n; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = 0;
                for (int i = 0; i < size; i++) {
                    sum += (axes[a][i] - centre[a]) * (axes[b][i] - centre[b]);
                }
                sum *= SIDE_SQUARED_PER_VARIANCE / size;
                for (int c = 0; c < b; c++) {
                    sum -= spread[a * n + c] * spread[b * n + c];
                }
                spread[a * n + b] = a == b ? Math.sqrt(Math.max(0, sum) + floor) : sum / spread[b * n + b];
            }
            volume *= spread[a * n + a];
        }
        return volume;
    }
}
