package org.gemtrack.geometry;

import org.gemtrack.stats.Matrix2;
import org.gemtrack.stats.Vector2;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.RotationConvention;
import org.hipparchus.geometry.euclidean.threed.RotationOrder;
import org.hipparchus.geometry.euclidean.threed.Vector3D;

/**
 * A flat surface in the aligned frame. Its point at x and y, in the input's coordinates, lies at
 * {@code u0 + ux x + uy y}, and likewise in v and w.
 */
public record Plane(double u0, double ux, double uy, double v0, double vx, double vy, double w0, double wx, double wy)
        implements Surface {
    /** Leaves a layer where the input has it. */
    public static final Plane IDENTITY = new Plane(0, 1, 0, 0, 0, 1, 0, 0, 0);

    /** Returns the plane that lies straight across the stack, at some depth. */
    public static Plane atDepth(double depth) {
        return new Plane(0, 1, 0, 0, 0, 1, depth, 0, 0);
    }

    /** Returns the plane at depth zero that turns a layer about u, then v and then w, and then shifts it. */
    public static Plane of(Vector2 shift, double aboutU, double aboutV, double aboutW) {
        double[][] m =
                new Rotation(RotationOrder.ZYX, RotationConvention.VECTOR_OPERATOR, aboutW, aboutV, aboutU).getMatrix();
        return new Plane(shift.u(), m[0][0], m[0][1], shift.v(), m[1][0], m[1][1], 0, m[2][0], m[2][1]);
    }

    @Override
    public Plane tangentNear(double u, double v, double w) {
        return this;
    }

    /** Returns the unit normal that points into depth, in the order u, v and w. */
    public double[] normal() {
        Vector3D normal = new Vector3D(ux, vx, wx).crossProduct(new Vector3D(uy, vy, wy));
        return normal.scalarMultiply(Math.signum(normal.getZ()) / normal.getNorm())
                .toArray();
    }

    /** Returns those three angles. A layer that is mirrored is one that was turned over. */
    public double[] angles() {
        return new double[] {Math.atan2(wy, ux * vy - uy * vx), Math.atan2(-wx, Math.hypot(ux, vx)), Math.atan2(vx, ux)
        };
    }

    /** Returns what it does within the plane of u and v. */
    public Matrix2 inPlane() {
        return new Matrix2(ux, uy, vx, vy);
    }

    /** Returns this plane with another map and origin in that plane. */
    public Plane with(Matrix2 map, Vector2 origin) {
        return new Plane(origin.u(), map.uu(), map.uv(), origin.v(), map.vu(), map.vv(), w0, wx, wy);
    }

    public double u(double x, double y) {
        return u0 + ux * x + uy * y;
    }

    public double v(double x, double y) {
        return v0 + vx * x + vy * y;
    }

    public double w(double x, double y) {
        return w0 + wx * x + wy * y;
    }

    public Vector2 place(double x, double y) {
        return new Vector2(u(x, y), v(x, y));
    }

    /** Returns the nine numbers, with x and y counted from another origin. */
    public double[] about(Vector2 origin) {
        double x = origin.u(), y = origin.v();
        return new double[] {u(x, y), ux, uy, v(x, y), vx, vy, w(x, y), wx, wy};
    }

    /** Returns this plane with x and y exchanged. */
    public Plane transposed() {
        return new Plane(u0, uy, ux, v0, vy, vx, w0, wy, wx);
    }
}
