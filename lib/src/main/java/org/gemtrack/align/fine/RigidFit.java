package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.hipparchus.linear.RealMatrix;
import org.jspecify.annotations.Nullable;

/** Finds the rigid placements that explain the tracks best. A parameter that the tracks do not show stays nominal. */
final class RigidFit {
    private static final int EACH = Placement.PARAMETERS, MOST_CHANGES = 10;

    /** A parameter is learned if tracks know it this many times better, in variance, than it is expected. */
    private static final double DETERMINED = 4;

    /** The loss in χ² within which a tilt of the other sign is possible. Within half of that, the first one tried stays. */
    private static final double RIVAL = 9;

    /** A beam along the normal sees only a tilt's cosine, which is flat at zero, so the search also starts from these. */
    private static final double[][] TILTS = {{0, 0}, {0, 0.4}, {0.4, 0}, {0, -0.4}, {-0.4, 0}, {0.3, 0.3}, {0.3, -0.3}};

    /** A smaller tilt, in radians, shrinks a layer too little to be seen by that. */
    private static final double SLIGHT = 0.03;

    private final GaussNewton descent;
    private final List<RigidLayer> layers;
    private final double[][] parameters;
    private final BitSet determined = new BitSet();

    /** The gain in χ² for which a layer is believed to be far from nominal. */
    private final double significant;

    RigidFit(GaussNewton descent) {
        this.descent = descent;
        layers = descent.layers();
        significant = FalseAlarm.chi2(TILTS.length * layers.size());
        parameters = layers.stream().map(RigidLayer::start).toArray(double[][]::new);
        for (int b = 0; b < layers.size(); b++) {
            // The others are still where the tracks were found.
            begin(b, alone(b, descent.chi2().of(PlaneEquations.numbers(b).toArray())));
        }
        int rounds = 0;
        do {
            descent.descend(parameters, free());
        } while (rounds++ < MOST_CHANGES && retilt());
    }

    private GaussNewton alone(int layer, NormalEquations own) {
        return new GaussNewton(own, NormalEquations.zero(EACH), List.of(layers.get(layer)));
    }

    private GaussNewton alone(int layer) {
        return alone(layer, descent.seenBy(layer, parameters));
    }

    /** A layer that is tilted shows both of its tilts, even to a beam that shows neither of a flat one. */
    private int[] free(int layer, boolean tilted) {
        return IntStream.range(0, EACH)
                .filter(k -> determined.get(EACH * layer + k)
                        || (tilted && k >= Placement.TILT_U && layers.get(layer).mayMove(k)))
                .toArray();
    }

    /** Returns the parameters that are fitted, numbered through all layers. */
    int[] free() {
        return IntStream.range(0, layers.size())
                .flatMap(b -> Arrays.stream(free(b, isTilted(b))).map(k -> EACH * b + k))
                .toArray();
    }

    private boolean isTilted(int layer) {
        return tilt(parameters[layer]).length() > SLIGHT;
    }

    private static Vector2 tilt(double[] parameters) {
        return new Vector2(parameters[Placement.TILT_U], parameters[Placement.TILT_V]);
    }

    private void begin(int layer, GaussNewton alone) {
        determine(layer, alone);
        int[] free = free(layer, isTilted(layer));
        for (int k = Placement.RISE; k < EACH; k++) {
            parameters[layer][k] =
                    layers.get(layer).mayMove(k) && Arrays.binarySearch(free, k) < 0 ? 0 : parameters[layer][k];
        }
        if (layers.get(layer).stretched) {
            parameters[layer] = bestTilt(layer, alone).parameters;
        }
    }

    /** Notes the parameters that the tracks determine when the layer is flat, and those that surely are not nominal. */
    private void determine(int layer, GaussNewton alone) {
        int[] movable =
                IntStream.range(0, EACH).filter(layers.get(layer)::mayMove).toArray();
        if (movable.length == 0) {
            return;
        }
        double[][] flat = {parameters[layer].clone()};
        Arrays.stream(movable).filter(k -> k >= Placement.TILT_U).forEach(k -> flat[0][k] = 0);
        NormalEquations local = alone.ofTracks(flat, movable).add(alone.ofPriors(flat, movable));
        RealMatrix covariance = local.covariance();
        double[] steps = local.minimum();
        for (int f = 0; f < movable.length; f++) {
            int k = movable[f];
            double variance = covariance.getEntry(f, f), value = flat[0][k] + steps[f];
            boolean precise = variance * layers.get(layer).priorWeight(k, 0) * DETERMINED < 1;
            determined.set(EACH * layer + k, k < Placement.RISE || precise || value * value > significant * variance);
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

    /** Tries other tilts. One that is not slight must be significant. */
    private Choice bestTilt(int layer, GaussNewton alone) {
        var best = new Choice(layer, parameters[layer], 0);
        ToDoubleFunction<double[]> cost =
                tried -> alone.cost(new double[][] {tried}) + (tilt(tried).length() > SLIGHT ? significant : 0);
        double before = cost.applyAsDouble(parameters[layer]);
        for (int t = 0; t < TILTS.length && layers.get(layer).mayTilt(); t++) {
            double[] tried = fitFromTilt(alone, layer, new Vector2(TILTS[t][0], TILTS[t][1]));
            boolean same = tilt(tried).minus(tilt(parameters[layer])).length() < SLIGHT / 2;
            boolean fellBackToFlat = t > 0 && tilt(tried).length() <= SLIGHT;
            double gain = before - cost.applyAsDouble(tried);
            if (!same && !fellBackToFlat && gain > best.gain + RIVAL / 2) {
                best = new Choice(layer, tried, gain);
            }
        }
        return best;
    }

    private double[] fitFromTilt(GaussNewton alone, int layer, Vector2 tilt) {
        double[] tried = parameters[layer].clone();
        for (int k = Placement.TILT_U; k < EACH; k++) {
            tried[k] = layers.get(layer).mayMove(k) ? tilt.at(k - Placement.TILT_U) : 0;
        }
        alone.descend(new double[][] {tried}, free(layer, tilt.length() > 0));
        return tried;
    }

    Placement placement(int layer) {
        return layers.get(layer).placement(parameters[layer]);
    }

    /** Returns the χ² by which the layers have moved from where the tracks were found. */
    double moved() {
        return descent.chi2().squaredLength(descent.changes(parameters));
    }

    /** Returns what χ² would still gain if a layer could also stretch, and had nothing held. */
    double misfit(int layer) {
        NormalEquations rest =
                descent.seenBy(layer, parameters).about(layers.get(layer).change(parameters[layer]));
        IntStream.range(0, rest.size()).forEach(k -> rest.addPrior(k, 0, 1e-6 * rest.curvature()[k][k]));
        return -rest.at(rest.minimum());
    }

    /** Returns a tilt of the other sign that fits a layer about as well, if there is one. */
    @Nullable
    Vector2 rival(int layer) {
        if (!isTilted(layer) || !layers.get(layer).mayTilt()) {
            return null;
        }
        GaussNewton alone = alone(layer);
        double[] own = parameters[layer],
                other = fitFromTilt(alone, layer, tilt(own).times(-1));
        double loss = alone.cost(new double[][] {other}) - alone.cost(new double[][] {own});
        return loss < RIVAL && tilt(other).minus(tilt(own)).length() > SLIGHT ? tilt(other) : null;
    }

    /** Returns the tracks' χ² as a function of steps in the free parameters. */
    NormalEquations ofTracks() {
        return descent.ofTracks(parameters, free());
    }

    NormalEquations ofPriors() {
        return descent.ofPriors(parameters, free());
    }
}
