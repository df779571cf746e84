package org.gemtrack.shape;

import java.util.List;

/** Arithmetic on small vectors. */
final class Vectors {
    static final List<String> CENTRE = List.of("center_x", "center_y", "center_z");

    private Vectors() {}

    static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    static void scale(double[] vector, double factor) {
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= factor;
        }
    }

    /** Scales a vector to unit length, if it has any, and returns the length that it had. */
    static double normalise(double[] vector) {
        double length = Math.sqrt(dot(vector, vector));
        if (length > 0) {
            scale(vector, 1 / length);
        }
        return length;
    }

    /** Tells whether a direction follows the convention for tracks: towards +z, or else +x, or else +y. */
    static boolean isForward(double[] direction) {
        int first = direction.length > 2 ? 2 : 0;
        for (int i = 0; i < direction.length; i++) {
            double component = direction[(first + i) % direction.length];
            if (Math.abs(component) > 1e-12) {
                return component > 0;
            }
        }
        return true;
    }

    /** As {@link Math#atan2} to 1e-11, without its call to native code. */
    static double angle(double y, double x) {
        double ax = Math.abs(x), ay = Math.abs(y), large = ax > ay ? ax : ay, small = ax > ay ? ay : ax;
        // The tangent of half the angle is small enough for Taylor's series.
        double t = large > 0 ? small / (large + Math.sqrt(x * x + y * y)) : 0, s = t * t, q = s * s;
        double even =
                1 + q * (1.0 / 5 + q * (1.0 / 9 + q * (1.0 / 13 + q * (1.0 / 17 + q * (1.0 / 21 + q * (1.0 / 25))))));
        double odd = 1.0 / 3 + q * (1.0 / 7 + q * (1.0 / 11 + q * (1.0 / 15 + q * (1.0 / 19 + q * (1.0 / 23)))));
        double octant = 2 * t * (even - s * odd), quadrant = ax >= ay ? octant : Math.PI / 2 - octant;
        return Math.copySign(x < 0 ? Math.PI - quadrant : quadrant, y);
    }
}
