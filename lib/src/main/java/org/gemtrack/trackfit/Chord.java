package org.gemtrack.trackfit;

import org.gemtrack.geometry.Axes;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.shape.Geometry;
import org.gemtrack.stats.Matrix2;

/**
 * The straight stretch of a track midway between its first and last layers, which stands for the whole in the tables.
 *
 * @param state on the reference plane, which is at the depth {@code reference}
 * @param places the covariance of its place at the middle
 * @param first the depth of its first layer
 */
public record Chord(TrackState state, Matrix2 places, Matrix2 slopes, double reference, double first, double last) {
    public Geometry geometry(Axes axes) {
        double square = 1 / (1 + state.slopeU * state.slopeU + state.slopeV * state.slopeV), cos = Math.sqrt(square);
        double[] unit = axes.vector(state.slopeU * cos, state.slopeV * cos, cos);
        return Geometry.along(point(axes, (first + last) / 2), unit, point(axes, first), point(axes, last))
                .withCovariance(across(axes, unit, places, 1), across(axes, unit, slopes, square));
    }

    private double[] point(Axes axes, double depth) {
        double lever = depth - reference;
        return axes.vector(state.u + state.slopeU * lever, state.v + state.slopeV * lever, depth);
    }

    /** Projects a multiple of a covariance in u and v across the line, as that of every line is given. */
    private static double[] across(Axes axes, double[] unit, Matrix2 covariance, double factor) {
        int size = unit.length;
        double alongU = unit[axes.u()], alongV = size > 2 ? unit[axes.v()] : 0;
        double uu = factor * covariance.uu(), uv = factor * covariance.uv(), vv = factor * covariance.vv();
        var matrix = new double[size * size];
        for (int a = 0; a < size; a++) {
            double au = (a == axes.u() ? 1 : 0) - unit[a] * alongU, av = (a == axes.v() ? 1 : 0) - unit[a] * alongV;
            for (int b = 0; b < size; b++) {
                double bu = (b == axes.u() ? 1 : 0) - unit[b] * alongU, bv = (b == axes.v() ? 1 : 0) - unit[b] * alongV;
                matrix[a * size + b] = au * (uu * bu + uv * bv) + av * (uv * bu + vv * bv);
            }
        }
        return matrix;
    }
}
