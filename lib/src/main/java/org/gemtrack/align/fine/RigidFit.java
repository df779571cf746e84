package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** Finds the rigid placements that explain the tracks best, and says how well each is known. */
final class RigidFit {
    private static final int EACH = Placement.PARAMETERS, MOST_CHANGES = 10;

    /** A parameter is learned only if tracks know it this many times better, in variance, than it is expected. */
    private static final double DETERMINED = 4;

    /** The gain in χ² for which a layer takes another tilt, and the loss within which a rival one is possible. */
    private static final double BETTER = 10, RIVAL = 9;

    /** The gain in χ² by which a later tilt must beat an earlier one, so that noise does not choose its sign. */
    private static final double SWITCH = RIVAL / 2;

    /** The gain in χ² for which tracks overrule a convention. */
    private static final double OVERRULED = 25;

    /** A beam along the normal sees only a tilt's cosine, which is flat at zero, so the search also starts from these. */
    private static final double[][] TILTS = {{0, 0}, {0, 0.4}, {0.4, 0}, {0, -0.4}, {-0.4, 0}, {0.3, 0.3}, {0.3, -0.3}};

    /** A smaller tilt, in radians, shrinks a layer too little to be seen by that. */
    private static final double SLIGHT = 0.03;

    private final List<RigidLayer> layers;
    private final NormalEquations chi2;
    private final double aliasing;
    private List<Gauge.Constraint> constraints;
    private final List<WeakMode> conventions = new ArrayList<>();
    private GaussNewton descent;
    private final double[][] parameters;
    private final BitSet determined = new BitSet();

    /**
     * Takes the tracks' χ² as a function of the layers' frames, the χ² that a tilt may gain by the pads' pattern alone, and
     * what makes the gauge's constraints of the free parameters.
     */
    RigidFit(
            List<RigidLayer> layers,
            NormalEquations chi2,
            double aliasing,
            Function<BitSet, List<Gauge.Constraint>> gauge) {
        this.chi2 = chi2;
        this.aliasing = aliasing;
        this.layers = layers;
        parameters = layers.stream().map(RigidLayer::start).toArray(double[][]::new);
        for (int b = 0; b < layers.size(); b++) {
            // The others are still where the tracks were found.
            begin(b, alone(b, chi2.of(FrameEquations.numbers(b).toArray())));
        }
        constraints = gauge.apply(determined);
        constraints.forEach(constraint -> conventions.add(constraint.move()));
        descent = descent(constraints);
        int rounds = 0;
        do {
            descent.descend(parameters, free());
        } while (rounds++ < MOST_CHANGES && (loosenOne() || retilt()));
    }

    private GaussNewton descent(List<Gauge.Constraint> constraints) {
        return new GaussNewton(
                chi2,
                constraints.stream()
                        .map(Gauge.Constraint::chi2)
                        .reduce(NormalEquations.zero(EACH * layers.size()), NormalEquations::add),
                layers);
    }

    /** Loosens the constraint that the tracks object to most, if they clearly do to any. */
    private boolean loosenOne() {
        if (Arrays.stream(parameters)
                .allMatch(own -> Math.hypot(own[Placement.TILT_U], own[Placement.TILT_V]) < SLIGHT / 3)) {
            return false;
        }
        double least = cost(constraints) - OVERRULED;
        int chosen = -1;
        for (int d = 0; d < constraints.size(); d++) {
            double cost = constraints.get(d).soft() ? cost(loosened(d)) : least;
            if (cost < least) {
                least = cost;
                chosen = d;
            }
        }
        if (chosen >= 0) {
            conventions.remove(constraints.get(chosen).move());
            constraints = loosened(chosen);
            descent = descent(constraints);
        }
        return chosen >= 0;
    }

    private List<Gauge.Constraint> loosened(int constraint) {
        var changed = new ArrayList<>(constraints);
        changed.set(constraint, constraints.get(constraint).loosened());
        return changed;
    }

    /** Returns the χ² that one step would reach with some constraints. */
    private double cost(List<Gauge.Constraint> constraints) {
        NormalEquations local = descent(constraints).withPriors(parameters, free());
        return local.at(local.minimum());
    }

    /** Returns the moves that are fixed by convention. */
    Stream<WeakMode> conventions() {
        return conventions.stream();
    }

    private GaussNewton alone(int layer, NormalEquations own) {
        return new GaussNewton(own, NormalEquations.zero(EACH), List.of(layers.get(layer)));
    }

    private GaussNewton alone(int layer) {
        return alone(layer, descent.seenBy(layer, parameters));
    }

    /** Returns the parameters that tracks determine when the layers are flat. */
    BitSet determined() {
        return determined;
    }

    /** A layer that is tilted shows both of its tilts, even to a beam that shows neither of a flat one. */
    private int[] free(int layer, boolean tilted) {
        return IntStream.range(0, EACH)
                .filter(k -> determined.get(EACH * layer + k)
                        || (tilted && k >= Placement.TILT_U && layers.get(layer).mayMove(k)))
                .toArray();
    }

    private int[] free() {
        return IntStream.range(0, layers.size())
                .flatMap(b -> Arrays.stream(free(b, isTilted(b))).map(k -> EACH * b + k))
                .toArray();
    }

    private boolean isTilted(int layer) {
        return placement(layer).tilt().length() > SLIGHT;
    }

    private void begin(int layer, GaussNewton alone) {
        determine(layer, alone);
        for (int k = Placement.RISE; k < EACH; k++) {
            boolean kept = !layers.get(layer).mayMove(k)
                    || determined.get(EACH * layer + k)
                    || (k >= Placement.TILT_U && isTilted(layer));
            parameters[layer][k] = kept ? parameters[layer][k] : 0;
        }
        if (layers.get(layer).stretched) {
            parameters[layer] = bestTilt(layer, alone).parameters;
        }
    }

    private void determine(int layer, GaussNewton alone) {
        int[] movable =
                IntStream.range(0, EACH).filter(layers.get(layer)::mayMove).toArray();
        if (movable.length == 0) {
            return;
        }
        double[] flat = parameters[layer].clone();
        Arrays.stream(movable).filter(k -> k >= Placement.TILT_U).forEach(k -> flat[k] = 0);
        NormalEquations local = alone.linearised(new double[][] {flat}, movable);
        double[] weights = Arrays.stream(movable)
                .mapToDouble(k -> layers.get(layer).priorWeight(k, 0))
                .toArray();
        IntStream.range(0, movable.length).forEach(f -> local.addPrior(f, 0, weights[f]));
        RealMatrix covariance = local.covariance();
        for (int f = 0; f < movable.length; f++) {
            determined.set(
                    EACH * layer + movable[f],
                    movable[f] < Placement.RISE || covariance.getEntry(f, f) * weights[f] * DETERMINED < 1);
        }
    }

    /** A layer's parameters, and what they gain over those that it has. */
    @SuppressWarnings("ArrayRecordComponent")
    private record Choice(int layer, double[] parameters, double gain) {}

    /** Gives another tilt, or none, to the layer that gains most by it, if any does. */
    private boolean retilt() {
        Choice best = IntStream.range(0, layers.size())
                .parallel()
                .mapToObj(b -> bestTilt(b, alone(b)))
                .max(Comparator.comparingDouble(Choice::gain))
                .orElseThrow();
        parameters[best.layer] = best.parameters;
        return best.gain > 0;
    }

    /** Tries other tilts. One that is not slight pays a penalty in χ². Of two signs that fit alike, the first stays. */
    private Choice bestTilt(int layer, GaussNewton alone) {
        var best = new Choice(layer, parameters[layer], 0);
        if (!layers.get(layer).mayMove(Placement.TILT_V)) {
            return best;
        }
        ToDoubleFunction<double[]> cost = tried -> alone.cost(new double[][] {tried})
                + (layers.get(layer).placement(tried).tilt().length() > SLIGHT ? BETTER + aliasing : 0);
        double before = cost.applyAsDouble(parameters[layer]);
        for (double[] tilt : TILTS) {
            double[] tried = fitFromTilt(alone, layer, tilt[0], tilt[1]);
            boolean same = layers.get(layer)
                            .placement(tried)
                            .tilt()
                            .minus(placement(layer).tilt())
                            .length()
                    < SLIGHT / 2;
            boolean fellBackToFlat =
                    layers.get(layer).placement(tried).tilt().length() <= SLIGHT && (tilt[0] != 0 || tilt[1] != 0);
            double gain = before - cost.applyAsDouble(tried);
            if (!same && !fellBackToFlat && gain > best.gain + SWITCH) {
                best = new Choice(layer, tried, gain);
            }
        }
        return best;
    }

    private double[] fitFromTilt(GaussNewton alone, int layer, double tiltU, double tiltV) {
        double[] tried = parameters[layer].clone();
        tried[Placement.TILT_U] = layers.get(layer).mayMove(Placement.TILT_U) ? tiltU : 0;
        tried[Placement.TILT_V] = tiltV;
        alone.descend(new double[][] {tried}, free(layer, tiltU != 0 || tiltV != 0));
        return tried;
    }

    Placement placement(int layer) {
        return layers.get(layer).placement(parameters[layer]);
    }

    /** Returns the changes to all frames. */
    double[] changes() {
        return descent.changes(parameters);
    }

    /** Returns what some χ² would still gain if a layer could also stretch, and had nothing held. */
    double misfit(int layer, NormalEquations ofFrames) {
        NormalEquations rest = new GaussNewton(ofFrames, descent.constraints(), layers)
                .seenBy(layer, parameters)
                .about(layers.get(layer).change(parameters[layer]));
        IntStream.range(0, rest.size()).forEach(k -> rest.addPrior(k, 0, 1e-6 * rest.curvature()[k][k]));
        return -rest.at(rest.minimum());
    }

    /** Returns a tilt of the other sign that fits a layer about as well, if there is one. */
    @Nullable
    Vector2 rival(int layer) {
        Vector2 tilt = placement(layer).tilt();
        if (!isTilted(layer) || !layers.get(layer).mayMove(Placement.TILT_V)) {
            return null;
        }
        GaussNewton alone = alone(layer);
        double[] other = fitFromTilt(alone, layer, -tilt.u(), -tilt.v());
        Vector2 rival = layers.get(layer).placement(other).tilt();
        double loss = alone.cost(new double[][] {other}) - alone.cost(new double[][] {parameters[layer]});
        return loss < RIVAL && rival.minus(tilt).length() > SLIGHT ? rival : null;
    }

    Eigenmodes modes() {
        int[] moved = free();
        double[] scales = Arrays.stream(moved)
                .mapToDouble(i -> 1 / Math.sqrt(descent.weight(parameters, i)))
                .toArray();
        return new Eigenmodes(
                moved, scales, descent.linearised(parameters, moved).curvature());
    }
}
