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

    /** A pad is coarse above this share of the gap between layers. Charge does not spread so far, so one particle lights as many in every such layer. */
    private static final double COARSE = 0.05;

    /**
     * What a layer holds in the median event.
     *
     * @param packed the most hits that lie close together
     */
    public record Usual(int packed, int hits) implements Serializable {}

    private final int[] layers;
    private final double[][] cells;
    private final Usual[] usual;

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
                cells, detector.gap(), given, given.keySet().containsAll(cells.keySet()) ? List.of() : sample.get());
    }

    /** Learns layers that are not flat, from the hits' resolution on each axis. */
    public static Showers of(double[] resolution, List<Hits> sample) {
        double[] cell =
                Arrays.stream(resolution).map(sigma -> sigma * Math.sqrt(12)).toArray();
        var cells = new TreeMap<Integer, double[]>();
        sample.forEach(hits -> IntStream.range(0, hits.size()).forEach(hit -> cells.put(hits.layer(hit), cell)));
        return new Showers(cells, Double.NaN, Map.of(), sample);
    }

    private Showers(SortedMap<Integer, double[]> cells, double gap, Map<Integer, Usual> given, List<Hits> sample) {
        layers = cells.keySet().stream().mapToInt(Integer::intValue).toArray();
        this.cells = cells.values().toArray(double[][]::new);
        var packed = new int[layers.length][sample.size()];
        var totals = new int[layers.length][sample.size()];
        for (int event = 0; event < sample.size(); event++) {
            int[] counts = counts(sample.get(event));
            if (Arrays.stream(counts).filter(count -> count > 0).count() >= Math.min(3, layers.length)) {
                int[] most = packed(sample.get(event), counts);
                for (int slot = 0; slot < layers.length; slot++) {
                    packed[slot][event] = most[slot];
                    totals[slot][event] = counts[slot];
                }
            }
        }
        IntPredicate coarse = slot -> Arrays.stream(this.cells[slot]).min().orElse(0) > COARSE * gap;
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
        for (int slot = 0; slot < counts.length; slot++) {
            mayBePacked += counts[slot] > EXCESS * usual[slot].packed ? 1 : 0;
        }
        return mayBePacked >= FEWEST_LAYERS
                && (crowds(counts, Usual::hits, SCATTER) || crowds(packed(hits, counts), Usual::packed, 1));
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
    private int[] packed(Hits hits, int[] counts) {
        int corners = 1 << hits.dimension();
        var squares = new long[counts.length][];
        Arrays.setAll(squares, slot -> new long[corners * counts[slot]]);
        var filled = new int[counts.length];
        for (int hit = 0; hit < hits.size(); hit++) {
            int slot = slot(hits.layer(hit));
            for (int corner = 0; slot >= 0 && hits.isFinite(hit) && corner < corners; corner++) {
                long square = 0;
                for (int axis = 0; axis < hits.dimension(); axis++) {
                    double place = Math.floor(hits.at(axis, hit) / (HALF_SQUARE * cells[slot][axis]));
                    square = square * 1_000_003 + (long) place + ((corner >> axis) & 1);
                }
                squares[slot][filled[slot]++] = square;
            }
        }
        return Arrays.stream(squares).mapToInt(Showers::commonest).toArray();
    }

    private static int commonest(long[] squares) {
        Arrays.sort(squares);
        int most = 0;
        for (int from = 0, to = 0; to < squares.length; to++) {
            from = squares[to] == squares[from] ? from : to;
            most = Math.max(most, to + 1 - from);
        }
        return most;
    }
}
