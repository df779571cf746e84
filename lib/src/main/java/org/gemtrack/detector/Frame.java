package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.stats.Vector2;

/**
 * Where a layer's surface is in the aligned frame. Its point at x and y, in the input's coordinates, lies at
 * {@code u0 + ux x + uy y}, and likewise in v and w.
 */
public record Frame(double u0, double ux, double uy, double v0, double vx, double vy, double w0, double wx, double wy)
        implements Serializable {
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
}
