package org.gemtrack.align.fine;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/**
 * A layer as a rigid body: how its placement changes its frame, and a prior about its nominal place. The prior is
 * weak, and only decides what tracks cannot.
 */
final class RigidLayer {
    /** The usual turn and tilt in radians, rise in gaps between layers, and shift in sizes of a sensor. */
    private static final double TURN = 0.02, TILT = 0.01, RISE = 0.02, SHIFT = 0.1;

    /** Angles and rises have the tails of Student's t with so many degrees of freedom, since some are meant. */
    private static final double STUDENT_NDF = 3;

    /** A frame that stretches an axis by this share is that of a tilted layer. */
    private static final double STRETCHED = 0.005;

    final int slot;

    private final Face face;
    private final LayerOverrides overrides;
    private final Placement base;
    private final double[] searchFrame, searchMoves, sigmas;
    private final boolean oneView;

    /** Whether the frame that tracks were found with is far from any that the start gives. */
    final boolean stretched;

    /** The mounting, tilt and rise start from the last placement, as does a tilted layer's turn. The rest start from the frame. */
    RigidLayer(Detector detector, int slot, Placement last, LayerOverrides overrides) {
        Mounting mounting = last.mounting();
        this.slot = slot;
        this.overrides = overrides;
        face = detector.sensor(slot).face();
        Frame frame = detector.sensor(slot).frame();
        searchFrame = frame.about(face.middle());
        oneView = detector.axes().across() == 1;
        // What the user gave is about the user's pivot. Strips have no middle along themselves.
        boolean given = overrides.pivot() != null || overrides.holdsAny() || face.hasStrips();
        Vector2 pivot = given ? overrides.placement().pivot() : new Vector2(pivot(face, 0), pivot(face, 1));
        Matrix2 turned = frame.inPlane().times(face.orientation(mounting).inverse());
        Vector2 shift = frame.place(pivot.u(), pivot.v()).minus(face.nominal().place(pivot.u(), pivot.v()));
        double turn = oneView ? 0 : last.tilt().length() > 0 ? last.turn() : turned.angle();
        if (face.hasStrips()) {
            // Only the shift across the strips is seen, and it is all put on their nominal axis.
            double across =
                    (shift.u() * frame.ux() + shift.v() * frame.vx()) / (face.view() == 0 ? frame.ux() : frame.vx());
            shift = face.view() == 0 ? new Vector2(across, 0) : new Vector2(0, across);
        }
        var seen = new Placement(pivot, mounting, turn, last.tilt(), shift, last.rise());
        searchMoves = new double[] {
            shift.u(),
            shift.v(),
            frame.w(pivot.u(), pivot.v())
                    - face.depth(pivot.u(), pivot.v())
                    - face.nominal().w(pivot.u(), pivot.v())
        };
        double[] start = seen.parameters(), held = overrides.placement().parameters();
        Arrays.setAll(start, k -> overrides.holds(k) ? held[k] : start[k]);
        base = seen.with(start);
        double[] left = change(start);
        // These four are the map within the plane.
        stretched = DoubleStream.of(left[1], left[2], left[4], left[5]).anyMatch(part -> Math.abs(part) > STRETCHED);
        double size = Quantiles.median(detector.sensors().stream()
                .mapToDouble(sensor -> sensor.face().size().length()));
        sigmas = new double[] {SHIFT * size, SHIFT * size, RISE * detector.gap(), TURN, TILT, TILT};
    }

    /** Returns a round number near a face's middle. */
    private static double pivot(Face face, int axis) {
        double size = face.size().at(axis);
        return BigDecimal.valueOf(face.middle().at(axis))
                .setScale(size > 0 ? 2 - (int) Math.floor(Math.log10(size)) : 0, RoundingMode.HALF_EVEN)
                .doubleValue();
    }

    /** Tells whether a shift along an axis is what it measures, and no other. */
    boolean isHeldBy(int axis) {
        return !face.hasStrips() || (face.view() == axis && Math.abs(base.turn()) < Gauge.DELIBERATE);
    }
    /** Returns the parameters to start from. */
    double[] start() {
        return base.parameters();
    }

    /** Returns a shift or the rise of the frame that tracks were found with. */
    double searchMove(int k) {
        return searchMoves[k];
    }

    Placement placement(double[] parameters) {
        return base.with(parameters);
    }

    /** Tells whether a parameter exists, and is not the user's. */
    boolean mayMove(int k) {
        // Strips can slide along themselves and roll about what they measure, unseen.
        boolean blind =
                face.hasStrips() && (k == Placement.SHIFT_V - face.view() || k == Placement.TILT_U + face.view());
        return !overrides.holds(k)
                && !blind
                && (!oneView || k == Placement.SHIFT_U || k == Placement.RISE || k == Placement.TILT_V);
    }

    /** Returns what some parameters add to the frame that tracks were found with. */
    double[] change(double[] parameters) {
        double[] numbers = placement(parameters).frame(face).about(face.middle());
        Arrays.setAll(numbers, k -> numbers[k] - searchFrame[k]);
        return numbers;
    }

    /** Returns the first or the second derivative of that by a parameter. */
    double[] derivative(double[] parameters, int k, int order) {
        // The frame is linear in a length and a sinusoid in an angle, so steps of a right angle give these exactly.
        double step = isAngle(k) ? Math.PI / 2 : sigmas[k];
        double[] moved = parameters.clone(), here = change(parameters), result = new double[here.length];
        moved[k] = parameters[k] + step;
        double[] after = change(moved);
        moved[k] = parameters[k] - step;
        double[] before = change(moved);
        double unit = isAngle(k) ? 2 : 2 * step;
        Arrays.setAll(result, n -> order == 1 ? (after[n] - before[n]) / unit : (after[n] + before[n]) / 2 - here[n]);
        return result;
    }

    static boolean isAngle(int k) {
        return k >= Placement.TURN;
    }

    /** Returns what a parameter's value adds to χ². */
    double priorChi2(int k, double value) {
        double square = Math.pow(value / sigmas[k], 2);
        return k < Placement.RISE ? square : (STUDENT_NDF + 1) * Math.log1p(square / STUDENT_NDF);
    }

    /** Returns the weight of the Gaussian that pulls as hard at that value. */
    double priorWeight(int k, double value) {
        double square = sigmas[k] * sigmas[k];
        return k < Placement.RISE ? 1 / square : (STUDENT_NDF + 1) / (STUDENT_NDF * square + value * value);
    }
}
