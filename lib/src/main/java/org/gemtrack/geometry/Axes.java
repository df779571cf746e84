package org.gemtrack.geometry;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Vector2;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;

/**
 * The directions across the layers, u and v, and the one through them, w, in terms of the hits' own axes. In a 2D view
 * there is no v, and every hit has it at zero. Immutable.
 */
public final class Axes implements Serializable {

    /** The hits' axis that is nearest to each direction; v is negative in a 2D view. */
    private final int u, v, w;

    /** The unit vectors along u, v and w. */
    private final double[] alongU, alongV, alongW;

    private final boolean oblique;

    private Axes(double[] normal) {
        int dimension = normal.length;
        w = IntStream.range(0, dimension)
                .reduce((a, b) -> Math.abs(normal[b]) > Math.abs(normal[a]) ? b : a)
                .orElseThrow();
        int[] across = IntStream.range(0, dimension).filter(axis -> axis != w).toArray();
        u = across.length > 0 ? across[0] : w;
        v = across.length > 1 ? across[1] : -1;
        oblique = Arrays.stream(across).anyMatch(axis -> normal[axis] != 0);
        alongW = new ArrayRealVector(normal).mapMultiply(Math.signum(normal[w])).toArray();
        alongU = u == w ? new double[dimension] : squareTo(u, alongW);
        alongV = v < 0 ? new double[dimension] : squareTo(v, alongW, alongU);
    }

    /** Returns the axes of layers with this unit normal. */
    public static Axes of(double... normal) {
        return new Axes(normal);
    }

    /** Returns the unit vector that is nearest to an axis, and at right angles to some others. */
    private static double[] squareTo(int axis, double[]... others) {
        RealVector vector = new ArrayRealVector(others[0].length);
        vector.setEntry(axis, 1);
        for (double[] other : others) {
            vector = vector.subtract(new ArrayRealVector(other).mapMultiply(other[axis]));
        }
        return vector.unitVector().toArray();
    }

    public int u() {
        return u;
    }

    public int v() {
        return v;
    }

    public int w() {
        return w;
    }

    public int dimension() {
        return alongW.length;
    }

    /** Returns the layers' unit normal. */
    public double[] normal() {
        return alongW.clone();
    }

    /** Tells whether the layers lie across none of the hits' axes. */
    public boolean isOblique() {
        return oblique;
    }

    /** Returns the number of coordinates that a layer measures. */
    public int across() {
        return v < 0 ? 1 : 2;
    }

    /** Returns the hits' axis that u is for 0, and that v is for 1. */
    public int across(int index) {
        return index == 0 ? u : v;
    }

    /** Tells whether a hit can miss a track along one of its axes, which it cannot along the normal. */
    public boolean isAcross(int axis) {
        return axis < dimension() && Math.abs(alongW[axis]) < 0.999;
    }

    public double u(Hits hits, int hit) {
        return oblique ? along(alongU, hits, hit) : hits.at(u, hit);
    }

    public double v(Hits hits, int hit) {
        return v < 0 ? 0 : oblique ? along(alongV, hits, hit) : hits.at(v, hit);
    }

    public double w(Hits hits, int hit) {
        return oblique ? along(alongW, hits, hit) : hits.at(w, hit);
    }

    private static double along(double[] direction, Hits hits, int hit) {
        double sum = 0;
        for (int axis = 0; axis < direction.length; axis++) {
            sum += direction[axis] * hits.at(axis, hit);
        }
        return sum;
    }

    /** Returns a vector's component along one of the hits' axes. */
    public double component(int axis, double inU, double inV, double inW) {
        if (oblique) {
            return inU * alongU[axis] + inV * alongV[axis] + inW * alongW[axis];
        }
        return axis == u ? inU : axis == v ? inV : axis == w ? inW : 0;
    }

    /** Returns a vector in the hits' axes. */
    public double[] vector(double inU, double inV, double inW) {
        var vector = new double[dimension()];
        for (int axis = 0; axis < vector.length; axis++) {
            vector[axis] = component(axis, inU, inV, inW);
        }
        return vector;
    }

    /** Returns independent errors in u, v and w as errors along the hits' axes. */
    public double[] errors(double inU, double inV, double inW) {
        return IntStream.range(0, dimension())
                .mapToDouble(axis -> Math.hypot(
                        Math.hypot(component(axis, inU, 0, 0), component(axis, 0, inV, 0)), component(axis, 0, 0, inW)))
                .toArray();
    }

    /** Returns independent errors along the hits' axes as errors in u and v. */
    public Vector2 errorsAcross(double[] errors) {
        var each = new ArrayRealVector(errors);
        return resolution(new Vector2(
                each.ebeMultiply(new ArrayRealVector(alongU)).getNorm(),
                each.ebeMultiply(new ArrayRealVector(alongV)).getNorm()));
    }

    /** Returns a resolution that can be divided by: in a 2D view, v is always zero and its error only has to exist. */
    public Vector2 resolution(Vector2 measured) {
        return v < 0 ? new Vector2(measured.u(), 1) : measured;
    }
}
