package org.gemtrack.align.survey;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Linear;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Readout;
import org.gemtrack.detector.Sorted;

/** One layer's hits in a sample of events, in the input's coordinates. Those of one event are together. */
public final class LayerHits {
    /** A hit that is this many times the bulk's range outside it is a bad number, and no part of the sensor. */
    private static final double FENCE = 20;

    /** A slope is real if it explains this share of the variance in depth. */
    private static final double SLOPED = 0.5;

    final Axes axes;
    int size;
    int[] events = new int[16];
    long[] ids = new long[16];
    double[] us = new double[16], vs = new double[16], ws = new double[16];

    private final IdentityHashMap<double[], double[]> onSensor = new IdentityHashMap<>();

    private LayerHits(Axes axes) {
        this.axes = axes;
    }

    /** Sorts a sample's hits by layer. A layer that has only hits without a place is there, and empty. */
    public static SortedMap<Integer, LayerHits> of(List<Readout> sample, Axes axes) {
        return of(sample, axes, event -> hit -> true);
    }

    /** The same, for the hits that pass their event's test. */
    public static SortedMap<Integer, LayerHits> of(List<Readout> sample, Axes axes, IntFunction<IntPredicate> wanted) {
        var layers = new TreeMap<Integer, LayerHits>();
        for (int event = 0; event < sample.size(); event++) {
            Readout readout = sample.get(event);
            IntPredicate test = wanted.apply(event);
            for (int hit = 0; hit < readout.hits().size(); hit++) {
                LayerHits layer = layers.computeIfAbsent(readout.hits().layer(hit), unused -> new LayerHits(axes));
                if (readout.hits().isFinite(hit) && test.test(hit)) {
                    layer.add(event, readout, hit);
                }
            }
        }
        return layers;
    }

    private void add(int event, Readout readout, int hit) {
        if (size == events.length) {
            events = Arrays.copyOf(events, 2 * size);
            ids = Arrays.copyOf(ids, 2 * size);
            us = Arrays.copyOf(us, 2 * size);
            vs = Arrays.copyOf(vs, 2 * size);
            ws = Arrays.copyOf(ws, 2 * size);
        }
        events[size] = event;
        ids[size] = readout.channel(hit);
        // Adding zero makes one number of -0 and 0.
        us[size] = axes.u(readout.hits(), hit) + 0.0;
        vs[size] = axes.v(readout.hits(), hit) + 0.0;
        ws[size++] = axes.w(readout.hits(), hit);
    }

    public int size() {
        return size;
    }

    /** Returns the surface that the hits fill, if they are the middles of pixels of some pitch. */
    public Face face(Pair pitch) {
        double[] u = inside(us), v = inside(vs);
        Pair low = new Pair(u[0], v[0]), high = new Pair(u[u.length - 1], v[v.length - 1]);
        Pair slopes = slopes(low, high), half = pitch.times(0.5);
        double depth = Sorted.median(
                IntStream.range(0, size).mapToDouble(k -> ws[k] - slopes.u() * us[k] - slopes.v() * vs[k]));
        return new Face(depth, slopes, pitch, low.minus(half), high.plus(half));
    }

    /** Returns how far from their plane nine in ten of the hits are. */
    public double roughness() {
        Face face = face(Pair.ZERO);
        DoubleStream lifts = IntStream.range(0, size).mapToDouble(k -> Math.abs(ws[k] - face.depth(us[k], vs[k])));
        return Sorted.quantile(lifts.sorted().toArray(), 0.9);
    }

    /** Returns the values of a coordinate that are on the sensor, ascending. */
    double[] inside(double[] values) {
        return onSensor.computeIfAbsent(values, this::fenced);
    }

    private double[] fenced(double[] values) {
        double[] sorted = Arrays.copyOf(values, size);
        Arrays.sort(sorted);
        double low = Sorted.quantile(sorted, 0.01), high = Sorted.quantile(sorted, 0.99);
        double margin = high > low ? FENCE * (high - low) : Double.POSITIVE_INFINITY;
        return Arrays.stream(sorted)
                .filter(value -> value >= low - margin && value <= high + margin)
                .toArray();
    }

    private Pair slopes(Pair low, Pair high) {
        double[] depths = inside(ws);
        if (Sorted.quantile(depths, 0.05) == Sorted.quantile(depths, 0.95)) {
            return Pair.ZERO;
        }
        var plane = new Regression(axes);
        for (int k = 0; k < size; k++) {
            boolean onSensor = us[k] >= low.u() && us[k] <= high.u() && vs[k] >= low.v() && vs[k] <= high.v();
            if (onSensor && ws[k] >= depths[0] && ws[k] <= depths[depths.length - 1]) {
                plane.add(1, us[k], vs[k], ws[k], 0);
            }
        }
        Linear map = plane.map();
        boolean sloped = plane.scatter(map).uu() < (1 - SLOPED) * plane.ofTo().uu();
        // Rounded, so that the order of the sums does not show.
        return sloped ? new Pair((float) map.uu(), (float) map.uv()) : Pair.ZERO;
    }

    /** Returns the end of the hits that share an event with one. */
    int endOfEvent(int hit) {
        int end = hit;
        while (end < size && events[end] == events[hit]) {
            end++;
        }
        return end;
    }
}
