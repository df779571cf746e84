package org.gemtrack.shape;

/** Right-handed axes u, v and w, with w along a field, in units of the first axis's resolution. */
final class FieldAxes {
    static final int U = 0, V = 1, W = 2;

    private final Points points;
    private final double[][] axes = new double[3][];

    /** The axes, each component times its own resolution. They map scaled points onto these axes. */
    private final double[][] stretched = new double[3][3];

    private final boolean isotropic;

    FieldAxes(Points points, double[] field) {
        this.points = points;
        axes[W] = field;
        axes[U] = cross(Math.abs(field[1]) < 0.9 ? new double[] {0, 1, 0} : new double[] {0, 0, 1}, field);
        Vectors.normalise(axes[U]);
        axes[V] = cross(field, axes[U]);
        for (int axis = 0; axis < 3; axis++) {
            for (int a = 0; a < 3; a++) {
                stretched[axis][a] = axes[axis][a] * points.resolution(a) / points.resolution(0);
            }
        }
        isotropic = points.resolution(1) == points.resolution(0) && points.resolution(2) == points.resolution(0);
    }

    private static double[] cross(double[] a, double[] b) {
        return new double[] {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
    }

    double coordinate(int axis, int hit) {
        double[] row = stretched[axis];
        return row[0] * points.scaled(0, hit) + row[1] * points.scaled(1, hit) + row[2] * points.scaled(2, hit);
    }

    /** Returns the variance of a hit's product with a vector (u, v, w). */
    double variance(double u, double v, double w) {
        if (isotropic) {
            return u * u + v * v + w * w;
        }
        double sum = 0;
        for (int a = 0; a < 3; a++) {
            double component = u * stretched[U][a] + v * stretched[V][a] + w * stretched[W][a];
            sum += component * component;
        }
        return sum;
    }

    /** Returns a vector (u, v, w) on the input's axes, times a factor. */
    double[] toInput(double factor, double u, double v, double w) {
        var vector = new double[3];
        for (int a = 0; a < 3; a++) {
            vector[a] = factor * (u * axes[U][a] + v * axes[V][a] + w * axes[W][a]);
        }
        return vector;
    }
}
