package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/**
 * A layer as a rigid body: how its placement changes its plane, and a prior about its nominal place. The prior is
 * weak, and only decides what tracks cannot.
 */
final class RigidLayer {
    /** The usual turn and tilt in radians, rise in gaps between layers, and shift in sizes of a sensor. */
    private static final double TURN = 0.02, TILT = 0.01, RISE = 0.02, SHIFT = 0.1;

    /** Angles and rises have the tails of Student's t with so many degrees of freedom, since some are meant. */
    private static final double STUDENT_NDF = 3;

    /** A plane that stretches an axis by this share is that of a tilted layer. */
    private static final double STRETCHED = 0.005;

    /** Strips that are turned by more than this, in radians, are so on purpose. */
    private static final double STEREO = 0.1;

    final int slot;
    private final Face face;
    private final GivenPlacement given;
    private final Placement base;
    private final double[] searchPlane, searchMoves, sigmas;
    private final boolean oneView;

    /** Whether the plane that tracks were found with is far from any that the start gives. */
    final boolean stretched;

    RigidLayer(Detector detector, int slot, GivenPlacement given) {
        this.slot = slot;
        this.given = given;
        Sensor sensor = detector.sensor(slot);
        face = sensor.face();
        searchPlane = sensor.plane().about(face.outline().middle());
        oneView = detector.axes().across() == 1;
        Placement seen = nearest(sensor);
        double u = seen.pivot().u(), v = seen.pivot().v();
        searchMoves = new double[] {
            seen.shift().u(),
            seen.shift().v(),
            sensor.plane().w(u, v) - face.depth(u, v) - face.nominal().w(u, v)
        };
        double[] start = seen.parameters(), held = given.orNominal().parameters();
        Arrays.setAll(start, k -> given.holds(k) ? held[k] : start[k]);
        base = seen.with(start);
        double[] left = change(start);
        // These four are the map within the plane.
        stretched = DoubleStream.of(left[1], left[2], left[4], left[5]).anyMatch(part -> Math.abs(part) > STRETCHED);
        double size = Quantiles.median(detector.sensors().stream()
                .mapToDouble(each -> each.outline().size().length()));
        sigmas = new double[] {SHIFT * size, SHIFT * size, RISE * detector.gap(), TURN, TILT, TILT};
    }

    /** Returns a sensor's placement with the shift and the turn of its plane, which may be only a rough one. */
    private Placement nearest(Sensor sensor) {
        Placement last = sensor.placement();
        Plane plane = sensor.plane();
        // What the user gave is about the user's pivot. Strips have no middle along themselves.
        Vector2 pivot = given.pivot() != null || given.holdsAny() || face.hasStrips()
                ? given.orNominal().pivot()
                : Vector2.of(axis -> Digits.toStep(
                        face.outline().middle().at(axis), face.outline().size().at(axis) / 100));
        Vector2 shift = plane.place(pivot.u(), pivot.v()).minus(face.nominal().place(pivot.u(), pivot.v()));
        if (face.hasStrips()) {
            // Only the shift across the strips is seen, and it is all put on their nominal axis.
            double across = shift.dot(sensor.direction(0)) / sensor.direction(0).at(face.view());
            shift = Vector2.of(axis -> axis == face.view() ? across : 0);
        }
        double turn = last.tilt().length() > 0
                ? last.turn()
                : plane.inPlane()
                        .times(face.orientation(last.mounting()).inverse())
                        .angle();
        return new Placement(pivot, last.mounting(), oneView ? 0 : turn, last.tilt(), shift, last.rise());
    }

    double depth() {
        return face.middleDepth();
    }

    /** Tells whether it has a part in fixing a parameter of the whole stack. Strips have only in a shift that they alone measure. */
    boolean follows(int k) {
        return k >= Placement.RISE || !face.hasStrips() || (face.view() == k && Math.abs(base.turn()) < STEREO);
    }

    boolean isHeld(int k) {
        return given.holds(k);
    }

    boolean mayTilt() {
        return mayMove(Placement.TILT_V) || mayMove(Placement.TILT_U);
    }

    /** Returns the parameters to start from. */
    double[] start() {
        return base.parameters();
    }

    /** Returns a shift or the rise of the plane that tracks were found with. */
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
        return !given.holds(k)
                && !blind
                && (!oneView || k == Placement.SHIFT_U || k == Placement.RISE || k == Placement.TILT_V);
    }

    /** Returns what some parameters add to the plane that tracks were found with. */
    double[] change(double[] parameters) {
        double[] numbers =
                placement(parameters).plane(face).about(face.outline().middle());
        Arrays.setAll(numbers, k -> numbers[k] - searchPlane[k]);
        return numbers;
    }

    /** Returns the first or the second derivative of that by a parameter. */
    double[] derivative(double[] parameters, int k, int order) {
        // The plane is linear in a length and a sinusoid in an angle, so steps of a right angle give these exactly.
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
