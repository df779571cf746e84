package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.geometry.Plane;
import org.gemtrack.stats.Vector2;

/**
 * How a layer was moved from where the input or a geometry has it. About the pivot, it is mounted, turned from u towards v, and
 * tilted about u and then about v. Then it is shifted. Angles are in radians.
 *
 *
 * @param rise the shift along the normal
 */
public record Placement(Vector2 pivot, Mounting mounting, double turn, Vector2 tilt, Vector2 shift, double rise)
        implements Serializable {
    public static final Placement NOMINAL = mounted(Mounting.NOMINAL);

    /** The places of the continuous parameters in {@link #parameters()}. */
    public static final int SHIFT_U = 0, SHIFT_V = 1, RISE = 2, TURN = 3, TILT_U = 4, TILT_V = 5, PARAMETERS = 6;

    public static Placement mounted(Mounting mounting) {
        return new Placement(Vector2.ZERO, mounting, 0, Vector2.ZERO, Vector2.ZERO, 0);
    }

    public double[] parameters() {
        return new double[] {shift.u(), shift.v(), rise, turn, tilt.u(), tilt.v()};
    }

    public Placement with(double[] parameters) {
        var tilted = new Vector2(parameters[TILT_U], parameters[TILT_V]);
        var shifted = new Vector2(parameters[SHIFT_U], parameters[SHIFT_V]);
        return new Placement(pivot, mounting, parameters[TURN], tilted, shifted, parameters[RISE]);
    }

    public Plane plane(Face face) {
        double[] x = rotate(face, 1, 0, face.slopes().u()),
                y = rotate(face, 0, 1, face.slopes().v());
        double pu = pivot.u(), pv = pivot.v();
        Plane nominal = face.nominal();
        double u = shift.u() + (nominal.u(pu, pv) - x[0] * pu - y[0] * pv),
                v = shift.v() + (nominal.v(pu, pv) - x[1] * pu - y[1] * pv);
        double w = rise + face.depth(pu, pv) + nominal.w(pu, pv) - x[2] * pu - y[2] * pv;
        return new Plane(u, x[0], y[0], v, x[1], y[1], w, x[2], y[2]);
    }

    private double[] rotate(Face face, double u, double v, double w) {
        Vector2 mounted = face.mounted(mounting).times(new Vector2(u, v)),
                turned = face.nominal().inPlane().times(mounted);
        double[] vector = {turned.u(), turned.v(), w + face.nominal().w(mounted.u(), mounted.v())};
        rotate(vector, 0, 1, turn);
        rotate(vector, 1, 2, tilt.u());
        rotate(vector, 2, 0, tilt.v());
        return vector;
    }

    private static void rotate(double[] vector, int from, int towards, double angle) {
        double cos = Math.cos(angle), sin = Math.sin(angle), first = vector[from];
        vector[from] = cos * first - sin * vector[towards];
        vector[towards] = sin * first + cos * vector[towards];
    }
}
