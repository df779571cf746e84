package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.NormalEquations;

/**
 * Finds the placements of some layers that give the least χ², by Gauss–Newton steps.
 *
 * @param chi2 as a function of the layers' planes
 * @param constraints as a function of their parameters
 */
record GaussNewton(NormalEquations chi2, NormalEquations constraints, List<RigidLayer> layers) {
    private static final int MOST_STEPS = 30, EACH = Placement.PARAMETERS;

    /** The most that an angle changes in one step, in radians. */
    private static final double LONGEST_STEP = 0.2;

    /** Returns the changes to all planes that the layers' parameters make. */
    double[] changes(double[][] parameters) {
        return IntStream.range(0, layers.size())
                .mapToObj(b -> layers.get(b).change(parameters[b]))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    /** Returns χ² as a function of one layer's plane, with the others where they are. */
    NormalEquations seenBy(int layer, double[][] parameters) {
        double[] changes = changes(parameters);
        int first = PlaneEquations.NUMBERS * layer;
        Arrays.fill(changes, first, first + PlaneEquations.NUMBERS, 0);
        return chi2.about(changes).of(PlaneEquations.numbers(layer).toArray());
    }

    double cost(double[][] parameters) {
        return chi2.at(changes(parameters))
                + IntStream.range(0, EACH * layers.size())
                        .mapToDouble(i -> layers.get(i / EACH).priorChi2(i % EACH, parameters[i / EACH][i % EACH]))
                        .sum();
    }

    /** Returns χ² as a function of steps in some parameters, which are numbered through all layers. */
    NormalEquations ofTracks(double[][] parameters, int[] free) {
        return chi2.about(changes(parameters)).along(derivatives(parameters, free, 1));
    }

    NormalEquations ofPriors(double[][] parameters, int[] free) {
        NormalEquations priors = NormalEquations.zero(free.length);
        for (int f = 0; f < free.length; f++) {
            double value = parameters[free[f] / EACH][free[f] % EACH];
            priors.addPrior(f, -value, layers.get(free[f] / EACH).priorWeight(free[f] % EACH, value));
        }
        return priors;
    }

    private List<NormalEquations.Direction> derivatives(double[][] parameters, int[] free, int order) {
        return Arrays.stream(free)
                .mapToObj(i -> new NormalEquations.Direction(
                        PlaneEquations.NUMBERS * (i / EACH),
                        layers.get(i / EACH).derivative(parameters[i / EACH], i % EACH, order)))
                .toList();
    }

    private NormalEquations ofAll(double[][] parameters, int[] free) {
        double[] all = Arrays.stream(parameters).flatMapToDouble(Arrays::stream).toArray();
        NormalEquations local = ofTracks(parameters, free)
                .add(ofPriors(parameters, free))
                .add(constraints.about(all).of(free));
        double[] slope = chi2.about(changes(parameters)).gradient();
        List<NormalEquations.Direction> bends = derivatives(parameters, free, 2);
        for (int f = 0; f < free.length; f++) {

            // A tilt near zero acts through its second derivative, and would overshoot without it.
            if (free[f] % EACH >= Placement.TILT_U) {
                local.addPrior(f, 0, Math.max(0, bends.get(f).dot(slope)));
            }
        }
        return local;
    }

    /** Moves some parameters, in place. */
    void descend(double[][] parameters, int[] free) {
        for (int iteration = 0; iteration < MOST_STEPS && free.length > 0; iteration++) {
            NormalEquations local = ofAll(parameters, free);
            double[] steps = local.minimum();
            double longest = IntStream.range(0, free.length)
                    .mapToDouble(f -> RigidLayer.isAngle(free[f] % EACH) ? Math.abs(steps[f]) : 0)
                    .reduce(LONGEST_STEP, Math::max);
            for (int f = 0; f < free.length; f++) {
                parameters[free[f] / EACH][free[f] % EACH] += steps[f] * LONGEST_STEP / longest;
            }
            if (local.at(steps) > -0.01) {
                return;
            }
        }
    }
}
