package org.gemtrack.detector;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;

/**
 * Which of the hits' axes run across the layers, as u and v, and which runs through them, as w. In a 2D view there is
 * no v: every hit has it at zero.
 *
 * @param v negative in a 2D view
 */
public record Axes(int u, int v, int w) implements Serializable {
    /**
     * Returns the axes of layers with this unit normal.
     *
     * @throws IllegalArgumentException if the normal is not one of two or three axes
     */
    public static Axes of(double[] normal) {
        int[] across =
                IntStream.range(0, normal.length).filter(a -> normal[a] == 0).toArray();
        if (normal.length < 2 || normal.length > 3 || across.length != normal.length - 1) {
            throw new IllegalArgumentException("the layers must lie across one of two or three axes");
        }
        int through =
                IntStream.range(0, normal.length).filter(a -> normal[a] != 0).sum();
        return new Axes(across[0], across.length > 1 ? across[1] : -1, through);
    }

    /** Tells whether a hit can miss a track along an axis, which it cannot along the layers' unit normal. */
    public static boolean isAcross(double[] normal, int axis) {
        return axis < normal.length && Math.abs(normal[axis]) < 0.999;
    }

    /** Returns the number of coordinates that a layer measures. */
    public int across() {
        return v < 0 ? 1 : 2;
    }

    /** Returns u for 0, and v for 1. */
    public int across(int index) {
        return index == 0 ? u : v;
    }

    public int dimension() {
        return across() + 1;
    }

    public double u(Hits hits, int hit) {
        return hits.at(u, hit);
    }

    public double v(Hits hits, int hit) {
        return v < 0 ? 0 : hits.at(v, hit);
    }

    public double w(Hits hits, int hit) {
        return hits.at(w, hit);
    }

    /** Returns a vector in the hits' order of axes. */
    public double[] vector(double alongU, double alongV, double alongW) {
        var vector = new double[dimension()];
        vector[u] = alongU;
        vector[w] = alongW;
        if (v >= 0) {
            vector[v] = alongV;
        }
        return vector;
    }

    /** Returns a resolution that the fit can use: in a 2D view, v is always zero and its error only has to exist. */
    public Pair resolution(Pair measured) {
        return v < 0 ? new Pair(measured.u(), 1) : measured;
    }

    /** Returns hits with these coordinates. */
    Hits hits(double[] us, double[] vs, double[] ws) {
        var axes = new double[dimension()][];
        axes[u] = us;
        axes[w] = ws;
        if (v >= 0) {
            axes[v] = vs;
        }
        return Hits.of(axes);
    }
}
