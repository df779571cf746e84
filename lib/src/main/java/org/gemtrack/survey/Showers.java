package org.gemtrack.survey;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Quantiles;

/**
 * Recognises the events in which particles multiply. Such an event crowds several layers, far beyond both what is usual
 * there and its own emptiest layer. Particles that only pass through, however many, light all layers alike. Immutable.
 */
public final class Showers implements Serializable {

    /** Hits are packed if they lie within a square of twice this many pads. */
    private static final double HALF_SQUARE = 3.5;

    /** A layer's load is its hits over its usual ones. A crowded layer has this much more than the emptiest. */
    private static final double EXCESS = 3;

    /** A shower has this much load in its crowded layers together. */
    private static final double SHOWER = 12;

    /** One crowded layer is a knock-on electron, or a burst of noise. */
    private static final int FEWEST_LAYERS = 2;

    /** The hits of several particles scatter by more than those of one, so this many times the emptiest layer's are allowed. */
    private static final double SCATTER = 3;

    /** So many events show what is usual. */
    private static final int LOOKED_AT = 2_000;

    /**
     * What a layer holds in the median event.
     *
     * @param packed the most hits that lie close together
     */
    public record Usual(int packed, int hits) implements Serializable {}

    private final Detector detector;
    private final Usual[] usual;

    /** The sample is read only if some layer's usual hits are not given. */
    public Showers(Detector detector, Map<SensorId, Usual> given, Supplier<List<Readout>> sample) {
        this.detector = detector;
        int[] used = IntStream.range(0, detector.size())
                .filter(slot -> detector.sensor(slot).isUsed())
                .toArray();
        boolean open = Arrays.stream(used)
                .anyMatch(slot -> !given.containsKey(detector.sensor(slot).id()));
        List<Readout> events = open ? sample.get().stream().limit(LOOKED_AT).toList() : List.of();
        var clusterer = new Clusterer(detector);
        var packed = new int[detector.size()][events.size()];
        var totals = new int[detector.size()][events.size()];
        for (int event = 0; event < events.size(); event++) {
            LayerClusters clusters = clusterer.cluster(events.get(event));
            for (int slot = 0; clusters.layers() >= Math.min(3, used.length) && slot < detector.size(); slot++) {
                packed[slot][event] = packed(detector, events.get(event).hits(), clusters, slot);
                totals[slot][event] = clusters.pixelsIn(slot);
            }
        }
        double gap = detector.isPlanar()
                ? detector.gap()
                : Quantiles.median(
                        events.stream().mapToDouble(event -> gap(event.hits())).filter(Double::isFinite));
        IntPredicate coarse = slot -> detector.isCoarse(slot, gap);
        // One particle lights as many coarse pads in every layer. In a run of showers, only the emptier events of the
        // first layers show how many.
        int ofOne = Arrays.stream(used)
                .filter(coarse)
                .map(slot -> quantile(packed[slot], 1, 0.25))
                .min()
                .orElse(1);
        usual = new Usual[detector.size()];
        Arrays.setAll(usual, slot -> {
            // Among fine pixels, a lone hit is mostly noise.
            int cluster = quantile(packed[slot], 2, 0.5), all = quantile(totals[slot], 1, 0.5);
            return given.getOrDefault(
                    detector.sensor(slot).id(),
                    coarse.test(slot) ? new Usual(ofOne, all) : new Usual(cluster, Math.max(all, cluster)));
        });
    }

    /** For layers that are not flat: an event's length for each gap between the layers that it lights. */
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

    /** Returns a quantile of the counts from some least one on, or else that. */
    private static int quantile(int[] counts, int least, double share) {
        return Math.max(least, (int) Quantiles.of(
                Arrays.stream(counts).filter(count -> count >= least).asDoubleStream(), share));
    }

    public Usual usual(int slot) {
        return usual[slot];
    }

    public boolean isShower(Hits hits, LayerClusters clusters) {
        if (clusters.pixels() < SHOWER) {
            return false;
        }

        return isCrowded(slot -> (double) clusters.pixelsIn(slot) / usual[slot].hits, SCATTER)
                || (isCrowded(slot -> (double) mostInAColumn(clusters, slot) / usual[slot].packed, 0)
                        && isCrowded(slot -> (double) packed(detector, hits, clusters, slot) / usual[slot].packed, 1));
    }

    /** Returns a bound on a layer's packed hits that takes no table: those of the clusters that are near each other in x. */
    private int mostInAColumn(LayerClusters clusters, int slot) {
        int most = 0, largest = 0;
        for (int c = clusters.start(slot); c < clusters.end(slot); c++) {
            largest = Math.max(largest, clusters.pixels(c));
        }
        // A cluster's pixels lie less than two pitches apart.
        double width = (2 * HALF_SQUARE + 4 * (largest - 1))
                * detector.sensor(slot).cell().u();
        for (int c = clusters.start(slot), first = c, pixels = 0; c < clusters.end(slot); c++) {
            for (pixels += clusters.pixels(c); clusters.x(c) - clusters.x(first) > width; first++) {
                pixels -= clusters.pixels(first);
            }
            most = Math.max(most, pixels);
        }
        return most;
    }

    private boolean isCrowded(IntToDoubleFunction loadOfSlot, double scatter) {
        var loads = new double[usual.length];
        double emptiest = Double.POSITIVE_INFINITY, sum = 0;
        for (int slot = 0; slot < loads.length; slot++) {
            loads[slot] = loadOfSlot.applyAsDouble(slot);
            emptiest = loads[slot] > 0 ? Math.min(emptiest, loads[slot]) : emptiest;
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

    /** Returns the hits in a layer's fullest square. Squares overlap by half, so each hit is in two on every axis. */
    private static int packed(Detector detector, Hits hits, LayerClusters clusters, int slot) {
        Axes axes = detector.axes();
        Sensor sensor = detector.sensor(slot);
        double perU = 1 / (HALF_SQUARE * sensor.cell().u()),
                perV = 1 / (HALF_SQUARE * sensor.cell().v());
        // A layer that is not flat has cubes for squares.
        int corners = sensor.face().flat() ? 4 : 8, most = 0;
        int bits = Integer.SIZE - Integer.numberOfLeadingZeros(corners * clusters.pixelsIn(slot) * 5 / 4 + 1);
        // An open hash table: a map of boxed squares would cost a third as much as finding the tracks.
        var squares = new long[1 << bits];
        var counts = new int[squares.length];
        for (int k = 0; k < clusters.pixelsIn(slot); k++) {
            int hit = clusters.hit(clusters.start(slot), k);
            long u = (long) Math.floor(axes.u(hits, hit) * perU), v = (long) Math.floor(axes.v(hits, hit) * perV);
            long w = corners == 4 ? 0 : (long) Math.floor(axes.w(hits, hit) * perU);
            for (int corner = 0; corner < corners; corner++) {
                long square =
                        ((u + (corner & 1)) * 1_000_003 + v + ((corner >> 1) & 1)) * 1_000_003 + w + (corner >> 2);
                int at = (int) ((square * 0x9e3779b97f4a7c15L) >>> (Long.SIZE - bits));
                while (counts[at] > 0 && squares[at] != square) {
                    at = (at + 1) & (squares.length - 1);
                }
                squares[at] = square;
                most = Math.max(most, ++counts[at]);
            }
        }
        return most;
    }
}
