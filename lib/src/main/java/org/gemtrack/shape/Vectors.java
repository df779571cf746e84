package org.gemtrack.shape;

/** Arithmetic on small vectors. */
final class Vectors {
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
}
