package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the events in which particles multiply. Such an event crowds several layers, far beyond both what is usual
 * there and its own emptiest layer. Particles that only pass through, however many, light all layers alike. Immutable.
 */
public final class Showers implements Serializable {
    private static final long serialVersionUID = 1;

    /** Hits are packed if they lie within a square of twice this many pads. */
    private static final double HALF_SQUARE = 3.5;

    /** Loads are in usual ones. A crowded layer has this much more than the emptiest, and a shower so much in those. */
    private static final double EXCESS = 3, SHOWER = 12;

    /** One crowded layer is a knock-on electron, or a burst of noise. */
    private static final int FEWEST_LAYERS = 2;

    /** The hits of several particles scatter by more than those of one, so this many times the emptiest layer's are allowed. */
    private static final double SCATTER = 3;

    /**
     * What a layer holds in the median event.
     *
     * @param packed the most hits that lie close together
     */
    public record Usual(int packed, int hits) implements Serializable {}

    private final int[] layers;
    private final double[][] cells;
    private final Usual[] usual;

    /** Those along which hits of a layer can be apart. */
    private final int[] axes;

    /** Takes the sample's hits in the aligned frame, with NaN for those not used. It is read only if a layer's usual hits are not given. */
    public static Showers of(Detector detector, Map<Integer, Usual> given, Supplier<List<Hits>> sample) {
        var cells = new TreeMap<Integer, double[]>();
        for (Sensor sensor : detector.sensors()) {
            Pair cell = sensor.aligned(sensor.cell());
            if (sensor.role() != Sensor.Role.LEFT_OUT) {
                cells.put(sensor.layer(), detector.axes().vector(cell.u(), cell.v(), Double.POSITIVE_INFINITY));
            }
        }
        return new Showers(
                cells,
                layer -> detector.isCoarse(detector.slot(layer)),
                given,
                given.keySet().containsAll(cells.keySet()) ? List.of() : sample.get());
    }

    /** Learns layers that are not flat, from the hits' resolution on each axis. */
    public static Showers of(double[] resolution, List<Hits> sample) {
        double[] cell =
                Arrays.stream(resolution).map(sigma -> sigma * Math.sqrt(12)).toArray();
        var cells = new TreeMap<Integer, double[]>();
        sample.forEach(hits -> IntStream.range(0, hits.size()).forEach(hit -> cells.put(hits.layer(hit), cell)));
        boolean coarse = Arrays.stream(cell).max().orElse(0)
                > Detector.COARSE
                        * Sorted.median(
                                sample.stream().mapToDouble(Showers::gap).filter(Double::isFinite));
        return new Showers(cells, layer -> coarse, Map.of(), sample);
    }

    /** Returns an event's length for each gap between the layers that it lights; not finite if it lights only one. */
    private static double gap(Hits hits) {
        int[] used = IntStream.range(0, hits.size()).filter(hits::isFinite).toArray();
        double longest = IntStream.range(0, hits.dimension())
                .mapToObj(axis -> Arrays.stream(used)
                        .mapToDouble(hit -> hits.at(axis, hit))
                        .summaryStatistics())
                .mapToDouble(range -> range.getMax() - range.getMin())
                .max()
                .orElse(0);
        return longest / (Arrays.stream(used).map(hits::layer).distinct().count() - 1);
    }

    private Showers(
            SortedMap<Integer, double[]> cells, IntPredicate isCoarse, Map<Integer, Usual> given, List<Hits> sample) {
        layers = cells.keySet().stream().mapToInt(Integer::intValue).toArray();
        this.cells = cells.values().toArray(double[][]::new);
        double[] first = layers.length == 0 ? new double[0] : this.cells[0];
        axes = IntStream.range(0, first.length)
                .filter(axis -> Double.isFinite(first[axis]))
                .toArray();
        var packed = new int[layers.length][sample.size()];
        var totals = new int[layers.length][sample.size()];
        for (int event = 0; event < sample.size(); event++) {
            int[] counts = counts(sample.get(event));
            if (Arrays.stream(counts).filter(count -> count > 0).count() >= Math.min(3, layers.length)) {
                int[] most = packed(sample.get(event));
                for (int slot = 0; slot < layers.length; slot++) {
                    packed[slot][event] = most[slot];
                    totals[slot][event] = counts[slot];
                }
            }
        }
        IntPredicate coarse = slot -> isCoarse.test(layers[slot]);
        // One particle lights as many coarse pads in every layer.
        // In a run of showers, only the emptier events of the first layers show what one particle leaves.
        int least = IntStream.range(0, layers.length)
                .filter(coarse)
                .map(slot -> quantile(packed[slot], 1, 0.25))
                .min()
                .orElse(1);
        usual = new Usual[layers.length];
        // Among fine pixels, a lone hit is mostly noise.
        Arrays.setAll(
                usual,
                slot -> given.getOrDefault(
                        layers[slot],
                        new Usual(
                                coarse.test(slot) ? least : median(packed[slot], 2),
                                Math.max(median(totals[slot], 1), coarse.test(slot) ? 1 : median(packed[slot], 2)))));
    }

    private static int median(int[] loads, int least) {
        return quantile(loads, least, 0.5);
    }

    private static int quantile(int[] loads, int least, double share) {
        int[] sorted =
                Arrays.stream(loads).filter(load -> load >= least).sorted().toArray();
        return sorted.length == 0 ? least : sorted[(int) (share * sorted.length)];
    }

    public @Nullable Usual usual(int layer) {
        int slot = slot(layer);
        return slot < 0 ? null : usual[slot];
    }

    private int slot(int layer) {
        return layer >= 0 && layer < layers.length && layers[layer] == layer
                ? layer
                : Arrays.binarySearch(layers, layer);
    }

    public boolean isShower(Hits hits) {
        if (hits.size() < SHOWER) {
            return false;
        }
        int[] counts = counts(hits);
        int mayBePacked = 0;
        double mostLoad = 0;
        for (int slot = 0; slot < counts.length; slot++) {
            if (counts[slot] > EXCESS * usual[slot].packed) {
                mayBePacked++;
                mostLoad += (double) counts[slot] / usual[slot].packed;
            }
        }
        return mayBePacked >= FEWEST_LAYERS
                && (crowds(counts, Usual::hits, SCATTER)
                        || (mostLoad >= SHOWER && crowds(packed(hits), Usual::packed, 1)));
    }

    private boolean crowds(int[] counts, ToIntFunction<Usual> unit, double scatter) {
        var loads = new double[counts.length];
        double emptiest = Double.POSITIVE_INFINITY, sum = 0;
        for (int slot = 0; slot < counts.length; slot++) {
            loads[slot] = (double) counts[slot] / unit.applyAsInt(usual[slot]);
            emptiest = counts[slot] > 0 ? Math.min(emptiest, loads[slot]) : emptiest;
        }
        int crowded = 0;
        for (double load : loads) {
            if (load >= EXCESS + scatter * emptiest) {
                crowded++;
                sum += load;
            }
        }
        return crowded >= FEWEST_LAYERS && sum >= SHOWER;
    }

    private int[] counts(Hits hits) {
        var counts = new int[layers.length];
        for (int hit = 0; hit < hits.size(); hit++) {
            int slot = slot(hits.layer(hit));
            if (slot >= 0 && hits.isFinite(hit)) {
                counts[slot]++;
            }
        }
        return counts;
    }

    /** Returns the hits of each layer's fullest square. Squares overlap by half, so each hit is in two on every axis. */
    private int[] packed(Hits hits) {
        var most = new int[layers.length];
        int corners = 1 << axes.length,
                bits = Integer.SIZE - Integer.numberOfLeadingZeros(corners * hits.size() * 5 / 4 + 1);
        // A map of boxed squares would cost a third as much as finding the tracks.
        var squares = new long[1 << bits];
        var counts = new int[squares.length];
        var places = new long[axes.length];
        for (int hit = 0; hit < hits.size(); hit++) {
            int slot = slot(hits.layer(hit));
            if (slot < 0 || !hits.isFinite(hit)) {
                continue;
            }
            for (int k = 0; k < axes.length; k++) {
                places[k] = (long) Math.floor(hits.at(axes[k], hit) / (HALF_SQUARE * cells[slot][axes[k]]));
            }
            for (int corner = 0; corner < corners; corner++) {
                long square = slot + 1L;
                for (int k = 0; k < axes.length; k++) {
                    square = square * 1_000_003 + places[k] + ((corner >> k) & 1);
                }
                int at = (int) ((square * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - bits));
                while (counts[at] > 0 && squares[at] != square) {
                    at = (at + 1) & (squares.length - 1);
                }
                squares[at] = square;
                most[slot] = Math.max(most[slot], ++counts[at]);
            }
        }
        return most;
    }
}
