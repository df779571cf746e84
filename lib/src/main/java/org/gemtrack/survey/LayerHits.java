package org.gemtrack.survey;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Face;
import org.gemtrack.event.Pad;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.AffineRegression;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** One layer's hits in a sample of events, in the input's coordinates. Those of one event are together. */
final class LayerHits {
    /** A hit that is this many times the bulk's range outside it is a bad number, and no part of the sensor. */
    private static final double FENCE = 20;

    /** A slope is real if it explains this share of the variance in depth. */
    private static final double SLOPED = 0.5;

    /** A line that should have hits in so many events is empty six times in a million. */
    private static final int WELL_LIT = 12;
    /** A dead line may still have noise, up to this share of the hits that so many lines to each side have. */
    private static final double DIM = 0.125;

    private static final int AROUND = 8;

    /** Events are counted in so many bits, which is exact enough near that number. */
    private static final int LINE_BITS = 1021;

    /** So many equal energies are no chance. */
    private static final int FEWEST_ALIKE = 20;

    final Axes axes;

    /** Those that it measures. */
    final int coordinates;

    int size;
    /** Each hit's event in the sample, and its index there. */
    int[] events = new int[16], indices = new int[16];

    long[] ids = new long[16];
    double[] us = new double[16], vs = new double[16], ws = new double[16];
    private double leastEnergy = Double.POSITIVE_INFINITY, mostEnergy = Double.NEGATIVE_INFINITY;

    // What was worked out once.
    private final IdentityHashMap<double[], double[]> onSensor = new IdentityHashMap<>();
    private @Nullable Face surface;
    private StaggerFinder.@Nullable Tiling tiling;

    private LayerHits(Axes axes, SensorId sensor) {
        this.axes = axes;
        coordinates = sensor.isSide() ? 1 : axes.across();
    }

    /** Sorts a sample's hits by layer, less those that the user masks. A layer that has only unusable hits is there, and empty. */
    static SortedMap<SensorId, LayerHits> of(List<Readout> sample, Description description) {
        var layers = new TreeMap<SensorId, LayerHits>();
        for (int event = 0; event < sample.size(); event++) {
            Readout readout = sample.get(event);
            Hits hits = readout.hits();
            for (int hit = 0; hits.hasLayers() && hit < hits.size(); hit++) {
                LayerHits layer =
                        layers.computeIfAbsent(readout.sensor(hit), id -> new LayerHits(description.axes(), id));
                if (hits.isFinite(hit)
                        && !description.mask(SensorId.of(hits.layer(hit))).isNamed(readout.pad(hit))) {
                    layer.add(event, readout, hit);
                }
            }
        }
        return layers;
    }

    private void add(int event, Readout readout, int hit) {
        if (size == events.length) {
            events = Arrays.copyOf(events, 2 * size);
            indices = Arrays.copyOf(indices, 2 * size);
            ids = Arrays.copyOf(ids, 2 * size);
            us = Arrays.copyOf(us, 2 * size);
            vs = Arrays.copyOf(vs, 2 * size);
            ws = Arrays.copyOf(ws, 2 * size);
        }
        if (readout.signals() != null) {
            leastEnergy = Math.min(leastEnergy, readout.signals()[hit]);
            mostEnergy = Math.max(mostEnergy, readout.signals()[hit]);
        }
        events[size] = event;
        indices[size] = hit;
        ids[size] = Pad.isChannel(readout.pad(hit)) ? readout.pad(hit) : Pad.NO_ID;
        // Adding zero makes one number of -0 and 0.
        us[size] = axes.u(readout.hits(), hit) + 0.0;
        vs[size] = axes.v(readout.hits(), hit) + 0.0;
        ws[size++] = axes.w(readout.hits(), hit);
    }

    /** Returns the size of the layer's pixels; zero if the hits show none. */
    Vector2 pitch() {
        tiling = tiling == null ? PitchFinder.of(this) : tiling;
        return tiling.pitch();
    }

    /** Tells whether the hits have energies, and all the same one. */
    boolean isBinary() {
        return size >= FEWEST_ALIKE && leastEnergy == mostEnergy;
    }

    /** Returns the columns and rows with hardly a hit, between neighbours that have many. */
    DeadLines deadLines(Vector2 pixel) {
        return new DeadLines(deadLines(us, pixel.u()), deadLines(vs, pixel.v()));
    }

    private List<Double> deadLines(double[] places, double pitch) {
        // A cluster lights a line several times, so its events are counted.
        var lines = new TreeMap<Float, BitSet>();
        for (int k = 0; k < size; k++) {
            lines.computeIfAbsent((float) places[k], unused -> new BitSet()).set(events[k] % LINE_BITS);
        }
        int[] counts = lines.values().stream().mapToInt(BitSet::cardinality).toArray();
        List<Float> all = List.copyOf(lines.keySet());
        var dead = new ArrayList<Double>();
        for (int k = 0, live = -1; k < counts.length; k++) {
            double usual = Quantiles.median(
                    Arrays.stream(counts, Math.max(0, k - AROUND), Math.min(counts.length, k + AROUND + 1))
                            .asDoubleStream());
            if (counts[k] <= DIM * (usual - WELL_LIT)) {
                continue;
            }
            double steps = live < 0 ? 0 : (all.get(k) - all.get(live)) / pitch;
            if (Math.abs(steps - Math.rint(steps)) < 0.1 && steps < DeadLines.WIDEST + 1.5 && usual >= WELL_LIT) {
                for (int step = 1; step < Math.rint(steps); step++) {
                    dead.add(all.get(live) + step * pitch);
                }
            }
            live = k;
        }
        return dead;
    }

    /** Returns the surface that the hits fill, if they are the middles of pixels of some size. */
    Face face(Vector2 pixel) {
        Face hits = surface();
        var face = new Face(hits.depth(), hits.slopes(), pixel, hits.outline().grown(pixel.times(0.5)));
        return tiling != null && tiling.pitch().equals(pixel) ? face.with(tiling.stagger()) : face;
    }

    private Face surface() {
        if (surface == null) {
            double[] u = inside(us), v = inside(vs);
            Vector2 low = new Vector2(u[0], v[0]), high = new Vector2(u[u.length - 1], v[v.length - 1]);
            Vector2 slopes = slopes(low, high);
            double depth = Quantiles.median(
                    IntStream.range(0, size).mapToDouble(k -> ws[k] - slopes.u() * us[k] - slopes.v() * vs[k]));
            surface = new Face(depth, slopes, Vector2.ZERO, new Outline(low, high));
        }
        return surface;
    }

    /** Returns how far from their plane nine in ten of the hits are. */
    double roughness() {
        Face face = surface();
        return Quantiles.of(IntStream.range(0, size).mapToDouble(k -> Math.abs(ws[k] - face.depth(us[k], vs[k]))), 0.9);
    }

    /** Returns the values of a coordinate that are on the sensor, ascending. */
    double[] inside(double[] values) {
        return onSensor.computeIfAbsent(values, this::fenced);
    }

    private double[] fenced(double[] values) {
        double[] sorted = Arrays.copyOf(values, size);
        Arrays.sort(sorted);
        double low = Quantiles.of(sorted, 0.01), high = Quantiles.of(sorted, 0.99);
        double margin = high > low ? FENCE * (high - low) : Double.POSITIVE_INFINITY;
        return Arrays.stream(sorted)
                .filter(value -> value >= low - margin && value <= high + margin)
                .toArray();
    }

    private Vector2 slopes(Vector2 low, Vector2 high) {
        double[] depths = inside(ws);
        if (Quantiles.of(depths, 0.05) == Quantiles.of(depths, 0.95)) {
            return Vector2.ZERO;
        }
        var plane = new AffineRegression(coordinates);
        for (int k = 0; k < size; k++) {
            boolean onSensor = us[k] >= low.u() && us[k] <= high.u() && vs[k] >= low.v() && vs[k] <= high.v();
            if (onSensor && ws[k] >= depths[0] && ws[k] <= depths[depths.length - 1]) {
                plane.add(1, us[k], vs[k], ws[k], 0);
            }
        }
        Matrix2 map = plane.map();
        boolean sloped = plane.scatter(map).uu() < (1 - SLOPED) * plane.ofTo().uu();
        // Rounded, so that the order of the sums does not show.
        return sloped ? new Vector2((float) map.uu(), (float) map.uv()) : Vector2.ZERO;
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
