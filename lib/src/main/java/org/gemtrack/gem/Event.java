package org.gemtrack.gem;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.hits.Hits;
import org.gemtrack.shape.Points;
import org.gemtrack.stats.Sorter;

/**
 * The usable hits of the event being fitted: scaled by the resolution, and numbered from the outermost inwards. That
 * order depends only on where the hits are, so the order of the input cannot change a fit. Except for the paper's method, hits at
 * one place are one hit, and far outliers are left out.
 */
public final class Event {
    /** A uniform spread over a side s has the variance s² / 12. */
    public static final double SIDE_SQUARED_PER_VARIANCE = 12;

    /** The steps across an axis in a fixed-point sum: a long holds this many for each hit of any array. */
    private static final double FIXED_POINT_STEPS = 0x1p31;

    /** In resolutions, the least side of a detector. A lone track would otherwise confine the noise to its own width. */
    private static final double NARROWEST_DETECTOR = 100;

    /** Beyond so many hits of noise, that least side shrinks as their number grows, down to a few widths of a road. Tuned. */
    private static final double FEW_HITS = 3, NARROWEST_NOISE = 25;

    /** In layers, up to so many hits may be a track's own clusters and cross-talk, which say nothing of the noise. Tuned. */
    public static final double MOST_CROSS_TALK = 30;

    /** Squares of coordinates must not overflow. */
    private static final double LARGEST = 1e100;

    public final int dimension;
    public final int capacity;
    public final Points points;
    public final double[][] axes;
    public final int[] layer;

    /** Each hit's index in the input. */
    private final int[] source;

    /** By index in the input: that of another hit at the same place, or -1. */
    private final int[] nextCopy;

    /** 0, 1, 2 and so on: every hit, as a model takes them. */
    public final int[] all;

    /** A unit weight for every hit. */
    public final double[] ones;

    public final Sorter sorter;

    public int size;
    /** The finite hits of the input, and the places that they are at. */
    int usable, distinct;

    public final boolean oneHitPerLayer;
    public final Work work = new Work();
    public final LayerRules layers;
    public final Steps steps;
    public boolean layered;

    private final boolean asGiven;
    private boolean spreadKnown;
    private final double[] factor;
    private final double[][] unsorted;

    /** The key of the hits' order: minus their squared distance from the mean. */
    private final double[] sortKey;

    private final double[] centre;
    private final double[] spread;

    Event(Rules rules, int dimension, int capacity) {
        this.dimension = dimension;
        this.capacity = capacity;
        axes = new double[dimension][capacity];
        unsorted = new double[dimension][capacity];
        points = new Points(axes, rules.resolutions(dimension));
        layer = new int[capacity];
        source = new int[capacity];
        nextCopy = new int[capacity];
        asGiven = rules.published || rules.byBic;
        oneHitPerLayer = rules.oneHitPerLayer;
        all = IntStream.range(0, capacity).toArray();
        ones = new double[capacity];
        Arrays.fill(ones, 1);
        sortKey = new double[capacity];
        centre = new double[dimension];
        spread = new double[dimension * dimension];
        factor = spread.clone();
        sorter = new Sorter(capacity);
        layers = new LayerRules(rules, this);
        steps = new Steps(this);
    }

    /** Returns the hits that a search would see, without copies and far outliers; of too many, those nearest to their mean. */
    public static Hits core(Hits hits, int most) {
        var rules = new Rules(List.of());
        rules.resolution = new double[] {1};
        var event = new Event(rules, hits.dimension(), hits.size() + 1);
        event.load(hits, 0);
        int first = Math.max(0, event.size - most);
        Hits clean = Hits.of(Stream.of(event.axes)
                .map(axis -> Arrays.copyOfRange(axis, first, event.size))
                .toArray(double[][]::new));
        return event.layered ? clean.withLayers(Arrays.copyOfRange(event.layer, first, event.size)) : clean;
    }

    void load(Hits hits) {
        load(hits, NARROWEST_DETECTOR);
    }

    private void load(Hits hits, double leastRadius) {
        size = 0;
        spreadKnown = false;
        for (int hit = 0; hit < hits.size(); hit++) {
            boolean finite = true;
            for (int a = 0; a < dimension; a++) {
                unsorted[a][hit] = hits.at(a, hit) / points.resolution(a);
                finite &= Math.abs(unsorted[a][hit]) < LARGEST;
            }
            if (finite) {
                nextCopy[hit] = -1;
                source[size++] = hit;
            }
        }
        usable = size;
        arrange();
        if (!asGiven && distinct < size) {
            mergeCopies(hits);
            arrange();
        }
        if (!asGiven && mayHaveOutliers(leastRadius)) {
            size = FarOutliers.drop(unsorted, source, size, leastRadius);
            arrange();
        }
        for (int a = 0; a < dimension; a++) {
            for (int i = 0; i < size; i++) {
                axes[a][i] = unsorted[a][source[i]];
            }
        }
        layered = hits.hasLayers();
        for (int i = 0; layered && i < size; i++) {
            layer[i] = hits.layer(source[i]);
        }
        layers.load();
    }

    /** Puts the hits in order. */
    private void arrange() {
        for (int a = 0; a < dimension; a++) {
            double[] axis = unsorted[a];
            double mean = mean(axis);
            centre[a] = mean;
            for (int i = 0; i < size; i++) {
                int hit = source[i];
                sortKey[hit] = (a == 0 ? 0 : sortKey[hit]) - (axis[hit] - mean) * (axis[hit] - mean);
            }
        }
        distinct = order(0, size, sortKey, 0);
    }

    /** Copies follow each other once the hits are in order. */
    private void mergeCopies(Hits hits) {
        int kept = 1;
        for (int i = 1; i < size; i++) {
            int hit = source[i], last = source[kept - 1];
            boolean same = !hits.hasLayers() || hits.layer(hit) == hits.layer(last);
            for (int a = 0; a < dimension; a++) {
                same &= unsorted[a][hit] == unsorted[a][last];
            }
            if (same) {
                nextCopy[hit] = nextCopy[last];
                nextCopy[last] = hit;
            } else {
                source[kept++] = hit;
            }
        }
        size = kept;
    }

    /** Outliers pull the mean, but they stay at least twice as far from it as most hits. */
    private boolean mayHaveOutliers(double leastRadius) {
        double reach = FarOutliers.FAR * leastRadius / 2;
        return size >= FarOutliers.RARITY
                && -sortKey[source[0]] > Math.max(reach * reach, -4 * sortKey[source[size / 2]]);
    }

    /** Returns the input's indices of some hits and of their copies, ascending. */
    int[] inputIndices(int[] hits, int count) {
        int total = count;
        for (int k = 0; usable > size && k < count; k++) {
            for (int copy = nextCopy[source[hits[k]]]; copy >= 0; copy = nextCopy[copy]) {
                total++;
            }
        }
        var indices = new int[total];
        for (int k = 0, next = 0; k < count; k++) {
            for (int copy = source[hits[k]]; copy >= 0; copy = nextCopy[copy]) {
                indices[next++] = copy;
            }
        }
        return Sorter.ascending(indices);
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
        return Math.sqrt(
                Stream.of(axes).mapToDouble(axis -> Math.pow(extent(axis), 2)).sum());
    }

    /** Returns the volume of that box. */
    public double box() {
        return Stream.of(axes).mapToDouble(this::extent).reduce(1, (volume, side) -> volume * side);
    }

    private double extent(double[] axis) {
        double low = axis[0], high = axis[0];
        for (int i = 1; i < size; i++) {
            low = axis[i] < low ? axis[i] : low;
            high = axis[i] > high ? axis[i] : high;
        }
        return high - low;
    }

    /** Returns the volume that so many hits of noise are spread over. */
    public double noiseVolume(double noise) {
        return volume(narrowest(noise));
    }

    /** Returns the side of that volume along an axis. */
    public double noiseSide(int axis, double noise) {
        return Math.max(narrowest(noise), Math.sqrt(spread()[axis * (dimension + 1)]));
    }

    private double narrowest(double noise) {
        return layered && noise < MOST_CROSS_TALK
                ? NARROWEST_DETECTOR
                : Math.max(NARROWEST_NOISE, NARROWEST_DETECTOR * Math.min(1, FEW_HITS / noise));
    }

    /** Returns the lower triangle of the hits' covariance, times 12. */
    private double[] spread() {

        for (int a = 0; !spreadKnown && a < dimension; a++) {
            for (int b = 0; b <= a; b++) {
                double sum = 0;
                for (int i = 0; i < size; i++) {
                    sum += (axes[a][i] - centre[a]) * (axes[b][i] - centre[b]);
                }
                spread[a * dimension + b] = sum * SIDE_SQUARED_PER_VARIANCE / size;
            }
        }
        spreadKnown = true;
        return spread;
    }

    /**
     * Returns the volume of a uniformly filled box with the hits' covariance, and no side shorter than the one given.
     * Unlike a bounding box's, it stays the same when the event turns.
     */
    public double volume(double shortestSide) {
        int n = dimension;
        double floor = shortestSide * shortestSide;
        double determinant = 1;
        System.arraycopy(spread(), 0, factor, 0, n * n);
        // The pivots of an elimination multiply to the determinant.
        for (int a = 0; a < n; a++) {
            double pivot = Math.max(factor[a * n + a], 0) + floor;
            determinant *= pivot;
            for (int b = a + 1; b < n; b++) {
                double share = factor[b * n + a] / pivot;
                for (int c = a + 1; c <= b; c++) {
                    factor[b * n + c] -= share * factor[c * n + a];
                }
            }
        }
        return Math.sqrt(determinant);
    }
}
