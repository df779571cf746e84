package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * Fixes the moves of the whole stack that map straight tracks to straight tracks. Tracks cannot see them, or only so
 * faintly that noise would choose. They are those that move the layers least, unless the user holds layers or gives the
 * beam's direction.
 *
 * @param free the parameters that are fitted, numbered through all layers
 */
record Gauge(Detector detector, List<RigidLayer> layers, BitSet free) {
    /** How closely a constraint is met: in radians, or as a share of a gap between layers. */
    private static final double TIGHT = 1e-6, LOOSE = 0.2;

    /** An angle that differs from most by this many radians was made on purpose. */
    static final double DELIBERATE = 0.1;
    /** A beam within so many errors of the normal is taken to be along it. */
    private static final double PLAUSIBLE = 3;

    /** What a change of each parameter is, if all layers share it. */
    private static final List<WeakMode> COMMON =
            List.of(WeakMode.SHIFT, WeakMode.SHIFT, WeakMode.RISE, WeakMode.TURN, WeakMode.TILT, WeakMode.TILT);

    /**
     * One move that is fixed, as a χ² of all layers' parameters.
     *
     * @param soft whether tracks may overrule it. Layers are rigid, so those with unlike tilts show a shear or a stretch
     */
    record Constraint(WeakMode move, NormalEquations chi2, boolean soft) {
        /** Returns what is left when tracks overrule it: only that the move is not absurd. */
        Constraint loosened() {
            return new Constraint(move, chi2.times(Math.pow(TIGHT / LOOSE, 2)), false);
        }
    }

    /**
     * Returns the constraints. There are none while other layers hold the tracks in place.
     *
     * @param slopes those that the tracks have now
     * @param beam those that they must have, if given
     */
    List<Constraint> constraints(Vector2 slopes, @Nullable Vector2 beam) {
        var constraints = new ArrayList<Constraint>();
        // Aliasing between coarse pads fakes a stretch, so with those the tracks may not overrule a constraint.
        boolean finePixels = layers.stream().noneMatch(layer -> detector.isCoarse(layer.slot));
        for (int k = 0; k < Placement.PARAMETERS && layers.size() == detector.tracking().length; k++) {
            int unfitted = unfitted(k).length;
            double unit = RigidLayer.isAngle(k) ? 1 : detector.gap();
            if (unfitted == 0) {
                boolean soft = k >= Placement.TILT_U && beam != null && finePixels;
                constraints.add(new Constraint(
                        COMMON.get(k), zeroSum(k, RigidLayer.isAngle(k) ? inliers(k) : part(k), unit), soft));
            }
            if (k < detector.axes().across() && beam != null) {
                constraints.add(new Constraint(WeakMode.SHEAR, beamSlope(k, slopes.at(k), beam.at(k)), false));
            } else if (k < detector.axes().across() && unfitted == 0 && finePixels && mayBeAlongNormal(slopes)) {
                constraints.add(new Constraint(WeakMode.BEAM, beamSlope(k, slopes.at(k), 0), true));
            } else if (unfitted < 2 && !RigidLayer.isAngle(k)) {
                constraints.add(new Constraint(
                        k == Placement.RISE ? WeakMode.STRETCH : WeakMode.SHEAR,
                        zeroSum(k, lever(k), unit),
                        finePixels));
            }
        }
        return constraints;
    }

    /**
     * A telescope is set up along its beam, which is a better guide than planes that are each off by a millimetre. This tells
     * whether their scatter about a line explains the angle that the beam would have if they were moved least.
     */
    private boolean mayBeAlongNormal(Vector2 slopes) {
        double squares = 0, variances = 0;
        for (int axis = 0; axis < detector.axes().across(); axis++) {
            var moves = new SimpleRegression();
            for (int b = 0; b < layers.size(); b++) {
                if (layers.get(b).isHeldBy(axis)) {
                    moves.addData(depth(b), layers.get(b).searchMove(axis));
                }
            }
            // Three layers leave one degree of freedom, which says too little of their scatter.
            if (moves.getN() <= 3) {
                return false;
            }
            squares += Math.pow(slopes.at(axis) - moves.getSlope(), 2);
            variances += Math.pow(moves.getSlopeStdErr(), 2);
        }
        return squares < PLAUSIBLE * PLAUSIBLE * variances;
    }
    /** A layer that was turned or tilted on purpose must not move the others. */
    private IntToDoubleFunction inliers(int angle) {
        double usual = Quantiles.median(layers.stream().mapToDouble(layer -> layer.start()[angle]));
        return b -> Math.abs(layers.get(b).start()[angle] - usual) < DELIBERATE ? 1 : 0;
    }

    /** Requires that a weighted sum of one parameter of every layer is zero. */
    private NormalEquations zeroSum(int parameter, IntToDoubleFunction weight, double unit) {
        double norm = TIGHT * unit * Math.sqrt(sumOfSquares(weight));
        var by = new double[Placement.PARAMETERS * layers.size()];
        for (int b = 0; b < layers.size(); b++) {
            by[Placement.PARAMETERS * b + parameter] = weight.applyAsDouble(b) / norm;
        }
        return square(by, 0);
    }

    /** The tracks' mean slope changes as that of a line through the layers' moves does. */
    private NormalEquations beamSlope(int axis, double slope, double wanted) {
        IntToDoubleFunction lever = about(meanDepth(axis), axis);
        double norm = TIGHT * sumOfSquares(lever), miss = (slope - wanted) / TIGHT;
        var by = new double[Placement.PARAMETERS * layers.size()];
        for (int b = 0; b < layers.size(); b++) {
            double share = lever.applyAsDouble(b) / norm;
            by[Placement.PARAMETERS * b + axis] = share;
            by[Placement.PARAMETERS * b + Placement.RISE] = -slope * share;
            miss -= share
                    * (layers.get(b).searchMove(axis) - slope * layers.get(b).searchMove(Placement.RISE));
        }
        return square(by, miss);
    }

    private static NormalEquations square(double[] by, double constant) {
        var vector = new ArrayRealVector(by);
        return new NormalEquations(
                vector.outerProduct(vector).getData(),
                vector.mapMultiply(constant).toArray());
    }

    private double sumOfSquares(IntToDoubleFunction ofLayer) {
        return IntStream.range(0, layers.size())
                .mapToDouble(ofLayer)
                .map(value -> value * value)
                .sum();
    }

    /** Tells whether tracks are blind to a turn that grows with depth, as those of a parallel beam are. */
    boolean isTwistOpen(Eigenmodes modes) {
        return unfitted(Placement.TURN).length < 2 && modes.isUnseen(Placement.TURN, lever(Placement.TURN));
    }

    private int[] unfitted(int parameter) {
        return IntStream.range(0, layers.size())
                .filter(b -> part(parameter).applyAsDouble(b) > 0 && !free.get(Placement.PARAMETERS * b + parameter))
                .toArray();
    }

    /** Returns each layer's depth from the one that is held, about which the others can swing, or else from their middle. */
    private IntToDoubleFunction lever(int parameter) {
        int[] hinges = unfitted(parameter);
        return about(hinges.length == 0 ? meanDepth(parameter) : depth(hinges[0]), parameter);
    }

    private IntToDoubleFunction about(double hinge, int parameter) {
        return b -> part(parameter).applyAsDouble(b) * (depth(b) - hinge);
    }

    /** Returns 1 for the layers that have a part in fixing a parameter. Strips have none in a shift that they do not measure. */
    private IntToDoubleFunction part(int parameter) {
        return b -> parameter >= Placement.RISE || layers.get(b).isHeldBy(parameter) ? 1 : 0;
    }

    private double meanDepth(int parameter) {
        return IntStream.range(0, layers.size())
                .filter(b -> part(parameter).applyAsDouble(b) > 0)
                .mapToDouble(this::depth)
                .average()
                .orElse(0);
    }

    private double depth(int layer) {
        return detector.sensor(layers.get(layer).slot).depth();
    }
}
