package org.gemtrack.sim;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;

/** Draws smeared hits on a sketch. */
record Pen(Sketch sketch, RandomGenerator random, double resolution) {
    /** Spaces hits evenly along a path whose parameter runs from -1/2 to 1/2. */
    void trace(int label, int hits, DoubleFunction<double[]> path) {
        for (int k = 0; k < hits; k++) {
            dot(label, path.apply(k / Math.max(1.0, hits - 1) - 0.5));
        }
    }

    void dot(int label, double[] place) {
        Arrays.setAll(place, axis -> place[axis] + resolution * random.nextGaussian());
        sketch.hit(place, label);
    }

    /** Returns a unit vector, any direction being as likely as another. */
    double[] direction(int dimension) {
        var direction = new double[dimension];
        Arrays.setAll(direction, axis -> random.nextGaussian());
        return unit(direction);
    }

    static double[] unit(double[] direction) {
        double length = Math.sqrt(Arrays.stream(direction).map(v -> v * v).sum());
        return Arrays.stream(direction).map(v -> v / length).toArray();
    }

    static double[] step(double[] from, double distance, double[] direction) {
        var to = new double[from.length];
        Arrays.setAll(to, axis -> from[axis] + distance * direction[axis]);
        return to;
    }
}
