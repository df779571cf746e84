package org.gemtrack.align.coarse;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Mounting;
import org.gemtrack.geometry.Axes;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.hipparchus.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * Places layers roughly, without tracks. It starts from the two that correlate best, and adds each other layer by how
 * its clusters follow those of the nearest ones that are placed.
 */
final class Prealignment {
    /** The placed layers that a layer is tried against. */
    private static final int PARENTS = 3;

    /** Two clusters may be one particle's if they are within so many widths. */
    private static final double GATE = 3.5;

    /** So many layers are tried as the first, from the middle of the stack. */
    private static final int SEEDS = 8;

    private final List<LayerPoints> layers;
    private final Axes axes;
    private final boolean strips;

    /** By their index among the layers. */
    private final SortedMap<Integer, Placed> placed = new TreeMap<>();

    /**
     * A placed layer.
     *
     * @param parent the layer that it was placed by
     * @param spread how far apart a particle's clusters in the two are
     */
    private record Placed(LayerCorrelation correlation, int parent, Vector2 spread) {}

    private Prealignment(List<LayerPoints> layers, Axes axes, boolean strips) {
        this.layers = layers;
        this.axes = axes;
        this.strips = strips;
    }

    /**
     * Returns the layers that could be placed, by slot; none, unless those are three.
     *
     * @param strips whether this is one view of a stack of strips. A neighbour may then be a stereo plane, which follows
     *     only loosely, so the layer that follows most closely is placed first
     */
    static SortedMap<Integer, LayerCorrelation> of(List<LayerPoints> layers, Axes axes, boolean strips) {
        var search = new Prealignment(layers, axes, strips);
        search.seed();
        search.grow();
        return search.placed.size() < 3 ? new TreeMap<>() : search.inLeastMovedFrame();
    }

    /** Two layers alone may correlate too weakly to be sure of, but a third that follows them must be. */
    private void seed() {
        double strongest = 0;
        int from = Math.max(0, (layers.size() - SEEDS) / 2), to = Math.min(layers.size(), from + SEEDS);
        for (int apart = 1;
                apart <= PARENTS
                        && (placed.isEmpty()
                                || !placed(placed.firstKey()).correlation.isSure());
                apart++) {
            for (int first = from, second = from + apart; second < to; first++, second++) {
                LayerCorrelation correlation =
                        correlate(second, layers.get(first).events()::get, !strips);
                if (correlation != null && correlation.significance() > strongest && distance(first, second) > 0) {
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

    private void grow() {
        var tried = new HashMap<List<Integer>, Optional<Placed>>();
        for (int before = 0; placed.size() > before; ) {
            before = placed.size();
            var next = new ArrayList<Map.Entry<Integer, Placed>>();
            for (int layer : nearestFirst()) {
                for (int parent : parents(layer)) {
                    if (strips || next.isEmpty()) {
                        tried.computeIfAbsent(List.of(layer, parent), unused -> follow(layer, parent))
                                .ifPresent(found -> next.add(Map.entry(layer, found)));
                    }
                }
            }
            next.stream()
                    .min(Comparator.comparingDouble(
                            found -> found.getValue().correlation.width().u()))
                    .ifPresent(found -> placed.put(found.getKey(), found.getValue()));
        }
    }

    private List<Integer> nearestFirst() {
        return IntStream.range(0, layers.size())
                .filter(layer -> !placed.containsKey(layer))
                .boxed()
                .sorted(Comparator.comparingDouble(
                        layer -> distance(layer, parents(layer).get(0))))
                .toList();
    }

    private List<Integer> parents(int layer) {
        return placed.keySet().stream()
                .sorted(Comparator.comparingDouble(parent -> distance(layer, parent)))
                .limit(PARENTS)
                .toList();
    }

    /** In a parallel beam one layer predicts the next best, and among cosmic rays the line through two does. */
    private Optional<Placed> follow(int layer, int parent) {
        LayerCorrelation direct = correlate(layer, event -> points(event, parent), !strips);
        LayerCorrelation extended = correlate(layer, event -> extended(event, parent, layer), true);
        return Stream.of(direct, extended)
                .filter(correlation -> correlation != null && correlation.isSure())
                .min(Comparator.comparingDouble(
                        correlation -> correlation.scatter().determinant()))
                .map(best -> new Placed(best, parent, spread(direct, best, layer, parent)));
    }

    private Vector2 spread(@Nullable LayerCorrelation direct, LayerCorrelation best, int layer, int parent) {
        Placed before = placed(parent);
        return direct != null && direct.isSure()
                ? direct.width()
                : before.spread
                        .times(distance(layer, parent) / distance(parent, before.parent))
                        .plus(best.width());
    }

    /** Along one axis, a beam that is being focused looks just like a tilt, so two sets of strips are not scaled to each other. */
    private @Nullable LayerCorrelation correlate(int layer, IntFunction<double[]> expected, boolean scaled) {
        LayerPoints own = layers.get(layer);
        return LayerCorrelation.of(ClusterPairs.of(expected, own.events()), axes, own.pitch(), scaled);
    }

    private double[] points(int event, int layer) {
        double[] points = layers.get(layer).events().get(event).clone();
        for (int k = 0; k < points.length; k += 2) {
            Vector2 point = placed(layer).correlation.place(new Vector2(points[k], points[k + 1]));
            points[k] = point.u();
            points[k + 1] = point.v();
        }
        return points;
    }

    /** Returns where the lines through a placed layer and its parent cross another layer. */
    private double[] extended(int event, int through, int other) {
        Placed layer = placed(through);
        double[] near = points(event, through), far = points(event, layer.parent);
        double lever = (depth(other) - depth(through)) / (depth(through) - depth(layer.parent));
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
     * Correlations cannot tell how the whole stack is mounted, shifted or sheared, so that is chosen to agree with the
     * user, and then to move the layers least.
     */
    private SortedMap<Integer, LayerCorrelation> inLeastMovedFrame() {
        Mounting whole = Collections.max(Mounting.all(axes), Comparator.comparingDouble(this::agreement));
        Matrix2 straight = straightening();
        SimpleRegression alongU = new SimpleRegression(), alongV = new SimpleRegression();
        placed.forEach((layer, found) -> {
            Vector2 middle = layers.get(layer).middle();
            Vector2 back = middle.minus(
                    found.correlation.moved(straight, whole, Vector2.ZERO).place(middle));
            alongU.addData(depth(layer), back.u());
            alongV.addData(depth(layer), back.v());
        });
        var moved = new TreeMap<Integer, LayerCorrelation>();
        placed.forEach((layer, found) -> {
            var shift = new Vector2(alongU.predict(depth(layer)), alongV.predict(depth(layer)));
            moved.put(layers.get(layer).slot(), found.correlation.moved(straight, whole, shift));
        });
        return moved;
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

    private double agreement(Mounting whole) {
        double votes = 0;
        for (int layer : placed.keySet()) {
            Mounting mounting = placed(layer).correlation.mounting().then(whole);
            votes += layers.get(layer).given().allows(mounting) ? layers.size() + 1 : 0;
            // The first layers break a tie.
            votes += mounting.equals(Mounting.NOMINAL) ? 1 + Math.pow(0.5, layer + 2) : 0;
        }
        return votes;
    }

    private Placed placed(int layer) {
        return Objects.requireNonNull(placed.get(layer));
    }

    private double depth(int layer) {
        return layers.get(layer).depth();
    }

    private double distance(int layer, int other) {
        return Math.abs(depth(layer) - depth(other));
    }
}
