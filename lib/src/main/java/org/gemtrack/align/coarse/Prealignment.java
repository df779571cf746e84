package org.gemtrack.align.coarse;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Mounting;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.hipparchus.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * Places layers roughly, without tracks. It starts from the two that correlate best, and adds each other layer by how
 * its clusters follow those of the nearest ones that are placed.
 */
public final class Prealignment {
    /** The placed layers that a layer is tried against. */
    private static final int PARENTS = 3;

    /** Two clusters may be one particle's if they are within so many widths. */
    private static final double GATE = 3.5;

    /** So many layers are tried as the first, from the middle of the stack. */
    private static final int SEEDS = 8;

    private final Detector detector;
    private final List<LayerClusters> events;
    private final boolean strips;
    private final SortedMap<Integer, Placed> placed = new TreeMap<>();

    /**
     * A placed layer.
     *
     * @param parent the slot that it was placed by
     * @param spread how far apart a particle's clusters in the two are
     */
    private record Placed(LayerCorrelation correlation, int parent, Vector2 spread) {}

    /** Takes events that share a beam's direction, and places what it can of the layers that make tracks.
     *
     * @param strips whether this is one view of a stack of strips. A neighbour may then be a stereo plane, which follows only loosely, so the layer that follows most closely is placed first
     */
    public Prealignment(Detector detector, List<LayerClusters> events, boolean strips) {
        this.detector = detector;
        this.events = events;
        this.strips = strips;
        seed();
        var tried = new HashMap<List<Integer>, Optional<Placed>>();
        for (boolean grew = !placed.isEmpty(); grew; ) {
            var next = new ArrayList<Map.Entry<Integer, Placed>>();
            for (int slot : nearestFirst()) {
                for (int parent : parents(slot)) {
                    if (strips || next.isEmpty()) {
                        tried.computeIfAbsent(List.of(slot, parent), unused -> follow(slot, parent))
                                .ifPresent(layer -> next.add(Map.entry(slot, layer)));
                    }
                }
            }
            next.stream()
                    .min(Comparator.comparingDouble(
                            layer -> layer.getValue().correlation.width().u()))
                    .ifPresent(layer -> placed.put(layer.getKey(), layer.getValue()));
            grew = !next.isEmpty();
        }
        // Two layers alone may correlate too weakly to be sure of, but then a third must have followed both.
        if (placed.size() == 2 && !placed(placed.firstKey()).correlation.isSure()) {
            placed.clear();
        }
    }

    /** Returns the slots that were placed. */
    public Set<Integer> slots() {
        return placed.keySet();
    }

    private void seed() {
        int[] slots = detector.tracking();
        double strongest = 0;
        int from = Math.max(0, (slots.length - SEEDS) / 2), to = Math.min(slots.length, from + SEEDS);
        for (int apart = 1;
                apart <= PARENTS
                        && (placed.isEmpty()
                                || !placed(placed.firstKey()).correlation.isSure());
                apart++) {
            for (int k = from; k + apart < to; k++) {
                int first = slots[k], second = slots[k + apart];
                LayerCorrelation correlation = correlate(second, event -> ClusterPairs.points(event, first), !strips);
                if (correlation != null && correlation.significance() > strongest && depth(first) != depth(second)) {
                    strongest = correlation.significance();
                    Matrix2 scatter = correlation.matrix().carry(correlation.scatter());
                    var origin =
                            new LayerCorrelation(Mounting.NOMINAL, Matrix2.IDENTITY, Vector2.ZERO, scatter, strongest);
                    placed.clear();
                    placed.put(first, new Placed(origin, second, correlation.width()));
                    placed.put(second, new Placed(correlation, first, correlation.width()));
                }
            }
        }
    }

    private List<Integer> nearestFirst() {
        return Arrays.stream(detector.tracking())
                .filter(slot -> !placed.containsKey(slot))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        slot -> distance(slot, parents(slot).get(0))))
                .toList();
    }

    private List<Integer> parents(int slot) {
        return placed.keySet().stream()
                .sorted(Comparator.comparingDouble(parent -> distance(slot, parent)))
                .limit(PARENTS)
                .toList();
    }

    /** In a parallel beam one layer predicts the next best, and among cosmic rays the line through two does. */
    private Optional<Placed> follow(int slot, int parent) {
        LayerCorrelation direct = correlate(slot, event -> points(event, parent), !strips);
        LayerCorrelation extended = correlate(slot, event -> extended(event, parent, slot), true);
        return Stream.of(direct, extended)
                .filter(correlation -> correlation != null && correlation.isSure())
                .min(Comparator.comparingDouble(
                        correlation -> correlation.scatter().determinant()))
                .map(best -> new Placed(best, parent, spread(direct, best, slot, parent)));
    }

    private Vector2 spread(@Nullable LayerCorrelation direct, LayerCorrelation best, int slot, int parent) {
        Placed before = placed(parent);
        return direct != null && direct.isSure()
                ? direct.width()
                : before.spread
                        .times(distance(slot, parent) / distance(parent, before.parent))
                        .plus(best.width());
    }

    /** Along one axis, a beam that is being focused looks just like a tilt, so two sets of strips are not scaled to each other. */
    private @Nullable LayerCorrelation correlate(int slot, Function<LayerClusters, double[]> expected, boolean scaled) {
        var pairs = new ClusterPairs();
        for (int k = 0; k < events.size() && !pairs.isFull(); k++) {
            pairs.add(expected.apply(events.get(k)), events.get(k), slot);
        }
        return LayerCorrelation.of(pairs, detector.axes(), detector.sensor(slot).pitch(), scaled);
    }

    private double[] points(LayerClusters event, int slot) {
        double[] points = ClusterPairs.points(event, slot);
        for (int k = 0; k < points.length; k += 2) {
            Vector2 point = placed(slot).correlation.place(points[k], points[k + 1]);
            points[k] = point.u();
            points[k + 1] = point.v();
        }
        return points;
    }

    /** Returns where the lines through a placed layer and its parent cross another layer. */
    private double[] extended(LayerClusters event, int through, int slot) {
        Placed layer = placed(through);
        double[] near = points(event, through), far = points(event, layer.parent);
        double lever = (depth(slot) - depth(through)) / (depth(through) - depth(layer.parent));
        DoubleStream.Builder crossings = DoubleStream.builder();
        for (int i = 0; i < near.length && Double.isFinite(lever); i += 2) {
            for (int j = 0; j < far.length; j += 2) {
                double du = near[i] - far[j], dv = near[i + 1] - far[j + 1];
                if (Math.hypot(du / layer.spread.u(), dv / layer.spread.v()) < GATE) {
                    crossings.add(near[i] + lever * du).add(near[i + 1] + lever * dv);
                }
            }
        }
        return crossings.build().toArray();
    }

    /**
     * Returns the placed layers by slot. Correlations cannot tell how the whole stack is mounted, shifted or sheared, so
     * that is chosen to agree with the user, and then to move the layers least.
     */
    public SortedMap<Integer, CoarsePlacement> layers(IntFunction<LayerOverrides> overrides) {
        Mounting whole = Collections.max(
                Mounting.all(detector.axes()), Comparator.comparingDouble(by -> agreement(by, overrides)));
        Matrix2 straight = straightening();
        SimpleRegression alongU = new SimpleRegression(), alongV = new SimpleRegression();
        placed.forEach((slot, layer) -> {
            Vector2 middle = detector.sensor(slot).face().middle();
            Vector2 back = middle.minus(
                    layer.correlation.moved(straight, whole, Vector2.ZERO).place(middle.u(), middle.v()));
            alongU.addData(depth(slot), back.u());
            alongV.addData(depth(slot), back.v());
        });
        var layers = new TreeMap<Integer, CoarsePlacement>();
        placed.forEach((slot, layer) -> {
            Face face = detector.sensor(slot).face();
            var shift = new Vector2(alongU.predict(depth(slot)), alongV.predict(depth(slot)));
            layers.put(slot, CoarsePlacement.of(layer.correlation.moved(straight, whole, shift), face));
        });
        return layers;
    }

    /** The first layer may be the one that is tilted or turned, so the stack takes its scale and its turn from the median. */
    private Matrix2 straightening() {
        List<Matrix2> rests = placed.values().stream()
                .map(layer -> layer.correlation.rest())
                .sorted(Comparator.comparingDouble(Matrix2::determinant))
                .toList();
        Matrix2 unscaled = rests.get(rests.size() / 2).inverse();
        return Matrix2.turn(-Quantiles.median(
                        rests.stream().mapToDouble(rest -> unscaled.times(rest).angle())))
                .times(unscaled);
    }

    private double agreement(Mounting whole, IntFunction<LayerOverrides> overrides) {
        double votes = 0;
        for (Map.Entry<Integer, Placed> entry : placed.entrySet()) {
            Mounting mounting = entry.getValue().correlation.mounting().then(whole);
            votes += overrides.apply(entry.getKey()).allows(mounting) ? detector.size() + 1 : 0;
            // The first layers break a tie.
            votes += mounting.equals(Mounting.NOMINAL) ? 1 + Math.pow(0.5, entry.getKey() + 2) : 0;
        }
        return votes;
    }

    private Placed placed(int slot) {
        return Objects.requireNonNull(placed.get(slot));
    }

    private double depth(int slot) {
        return detector.sensor(slot).depth();
    }

    private double distance(int slot, int other) {
        return Math.abs(depth(slot) - depth(other));
    }
}
