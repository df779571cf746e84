package org.gemtrack.trackfit;

import org.gemtrack.detector.Axes;
import org.gemtrack.shape.Geometry;

/** Turns the fit's state at a track's middle into the geometry of a straight line. */
public final class Chord {
    private Chord() {}

    /** Takes the depths of the state, and of the track's two ends. */
    public static Geometry of(Axes axes, Ray ray, TrackState track, double middle, double first, double last) {
        double u = ray.u + ray.slopeU * (middle - ray.w) + track.u, v = ray.v + ray.slopeV * (middle - ray.w) + track.v;
        double slopeU = ray.slopeU + track.slopeU, slopeV = ray.slopeV + track.slopeV;
        double square = 1 / (1 + slopeU * slopeU + slopeV * slopeV), cos = Math.sqrt(square);
        double[] unit = axes.vector(slopeU * cos, slopeV * cos, cos);
        return Geometry.along(
                        axes.vector(u, v, middle),
                        unit,
                        axes.vector(u + slopeU * (first - middle), v + slopeV * (first - middle), first),
                        axes.vector(u + slopeU * (last - middle), v + slopeV * (last - middle), last))
                .withCovariance(
                        across(axes, unit, track.uu, track.uv, track.vv),
                        across(axes, unit, square * track.slopeUU, square * track.slopeUV, square * track.slopeVV));
    }

    /** Projects a covariance in u and v across the line, as that of every line is given. */
    private static double[] across(Axes axes, double[] unit, double uu, double uv, double vv) {
        int size = unit.length;
        double alongU = unit[axes.u()], alongV = size > 2 ? unit[axes.v()] : 0;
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
