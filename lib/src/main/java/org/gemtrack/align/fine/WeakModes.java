package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.stat.regression.SimpleRegression;
import org.jspecify.annotations.Nullable;

/**
 * The moves of the whole stack that map straight tracks to straight tracks. Tracks cannot see them, so the layers' priors
 * choose those that move the layers least, unless the beam's direction chooses the shear. This names them, and gives the
 * errors that are left once they are held.
 */
final class WeakModes {
    private static final int EACH = Placement.PARAMETERS;

    /** How closely a move is held: in radians for the beam, and otherwise as a share of its prior's width. */
    private static final double TIGHT = 1e-6, HELD = 1e-5;

    /** A beam within so many errors of the normal is taken to be along it. */
    private static final double PLAUSIBLE = 3;

    /** By parameter: what a change is called that all layers share, and one that grows with depth. */
    private static final List<WeakMode>
            COMMON =
                    List.of(WeakMode.SHIFT, WeakMode.SHIFT, WeakMode.RISE, WeakMode.TURN, WeakMode.TILT, WeakMode.TILT),
            GROWING = List.of(WeakMode.SHEAR, WeakMode.SHEAR, WeakMode.STRETCH, WeakMode.TWIST);

    /** What the beam's direction asks of all layers' parameters. */
    final NormalEquations ofBeam;

    private final Detector detector;
    private final List<RigidLayer> layers;
    private final boolean alongNormal;

    /** Takes the slopes that the tracks have now, and those that they must have, if given. */
    WeakModes(Detector detector, List<RigidLayer> layers, Vector2 slopes, @Nullable Vector2 beam) {
        this.detector = detector;
        this.layers = layers;
        // Layers that do not move hold the tracks in place.
        boolean allMove = layers.size() == detector.tracking().length;
        alongNormal = allMove && beam == null && mayBeAlongNormal(slopes);
        ofBeam = NormalEquations.zero(EACH * layers.size());
        for (int axis = 0;
                allMove
                        && (beam != null || alongNormal)
                        && axis < detector.axes().across();
                axis++) {
            requireSlope(axis, slopes.at(axis), beam == null ? 0 : beam.at(axis));
        }
    }

    /**
     * A telescope of fine planes is set up along its beam, which is a better guide than planes that are each off by a
     * millimetre. This tells whether their scatter about a line explains the beam's angle when they are moved least.
     */
    private boolean mayBeAlongNormal(Vector2 slopes) {
        if (layers.stream().anyMatch(layer -> detector.isCoarse(layer.slot) || layer.isHeld(Placement.SHIFT_U))) {
            return false;
        }
        double squares = 0, variances = 0;
        for (int axis = 0; axis < detector.axes().across(); axis++) {
            var moves = new SimpleRegression();
            for (RigidLayer layer : following(axis)) {
                moves.addData(layer.depth(), layer.searchMove(axis));
            }
            // Three layers leave one degree of freedom, which says too little of their scatter.
            variances += moves.getN() > 3 ? Math.pow(moves.getSlopeStdErr(), 2) : Double.NaN;
            squares += Math.pow(slopes.at(axis) - moves.getSlope(), 2);
        }
        return squares < PLAUSIBLE * PLAUSIBLE * variances;
    }

    /** The tracks' mean slope changes as that of a line through the layers' moves does. */
    private void requireSlope(int axis, double slope, double wanted) {
        double middle = meanDepth(axis), miss = wanted - slope;
        double squares = following(axis).stream()
                .mapToDouble(layer -> Math.pow(layer.depth() - middle, 2))
                .sum();
        var by = new double[ofBeam.size()];
        for (RigidLayer layer : following(axis)) {
            double share = (layer.depth() - middle) / squares;
            by[EACH * layers.indexOf(layer) + axis] = share;
            by[EACH * layers.indexOf(layer) + Placement.RISE] = -slope * share;
            miss += share * (layer.searchMove(axis) - slope * layer.searchMove(Placement.RISE));
        }
        ofBeam.addMeasurement(by, miss, 1 / (TIGHT * TIGHT));
    }

    /** Returns the layers that have a part in fixing a parameter. */
    private List<RigidLayer> following(int parameter) {
        return layers.stream().filter(layer -> layer.follows(parameter)).toList();
    }

    private double meanDepth(int parameter) {
        return following(parameter).stream()
                .mapToDouble(RigidLayer::depth)
                .average()
                .orElse(0);
    }

    /** The errors of all layers' parameters, which are NaN for those that were not fitted, and the moves that they leave out. */
    @SuppressWarnings("ArrayRecordComponent")
    record Errors(double[] all, Set<WeakMode> unseen) {
        List<Double> ofLayer(int layer) {
            return Arrays.stream(all, EACH * layer, EACH * (layer + 1)).boxed().toList();
        }
    }

    /** Takes a fit, and the factor by which its tracks' χ² was discounted. */
    Errors errors(RigidFit fit, double discount) {
        int[] free = fit.free();
        var errors = new Errors(
                DoubleStream.generate(() -> Double.NaN).limit(ofBeam.size()).toArray(), EnumSet.noneOf(WeakMode.class));
        if (free.length == 0) {
            return errors;
        }
        NormalEquations tracks = fit.ofTracks(), priors = fit.ofPriors();
        NormalEquations all = ofBeam.of(free).add(tracks).add(priors);
        RealMatrix unheld = all.covariance();
        moves(free).forEach((move, name) -> {
            RealVector pull = priors.matrix().operate(move);
            double before = pull.dotProduct(move);
            // The tracks do not see a move if it keeps most of the variance that the priors give it.
            if (pull.dotProduct(unheld.operate(pull)) > before / 2) {
                errors.unseen.add(name);
                all.addMeasurement(pull.toArray(), 0, 1 / (before * HELD * HELD));
            }
        });
        if (alongNormal) {
            errors.unseen.add(WeakMode.BEAM);
        }
        // The biases that the discount allows for fake rises and tilts. Shifts and turns are as good as their
        // statistics.
        RealMatrix cautious = all.covariance(),
                plain =
                        cautious.multiply(tracks.times(discount).add(priors).matrix())
                                .multiply(cautious);
        for (int f = 0; f < free.length; f++) {
            boolean inDepth = free[f] % EACH == Placement.RISE || free[f] % EACH >= Placement.TILT_U;
            errors.all[free[f]] = Math.sqrt((inDepth ? cautious : plain).getEntry(f, f));
        }
        return errors;
    }

    /** Returns the moves that the free parameters can make. One layer that is not free is a hinge for the others. */
    private Map<RealVector, WeakMode> moves(int[] free) {
        var moves = new LinkedHashMap<RealVector, WeakMode>();
        for (int k = 0; k < EACH; k++) {
            int parameter = k;
            List<RigidLayer> hinges = following(k).stream()
                    .filter(layer -> Arrays.binarySearch(free, EACH * layers.indexOf(layer) + parameter) < 0)
                    .toList();
            double hinge = hinges.isEmpty() ? meanDepth(k) : hinges.get(0).depth();
            if (hinges.isEmpty()) {
                moves.put(move(free, k, layer -> 1), COMMON.get(k));
            }
            if (hinges.size() < 2 && k < GROWING.size()) {
                moves.put(move(free, k, layer -> layer.depth() - hinge), GROWING.get(k));
            }
        }
        return moves;
    }

    private RealVector move(int[] free, int parameter, ToDoubleFunction<RigidLayer> amount) {
        return new ArrayRealVector(Arrays.stream(free)
                .mapToDouble(i -> i % EACH == parameter ? amount.applyAsDouble(layers.get(i / EACH)) : 0)
                .toArray());
    }
}
