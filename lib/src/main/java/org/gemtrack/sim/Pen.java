package org.gemtrack.sim;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.random.RandomGenerator;
import org.gemtrack.shape.Geometry;

/** Draws shapes of smeared hits on a sketch. It shares no code with the fits that they test. */
record Pen(Sketch sketch, RandomGenerator random, double resolution) {
    /** A surface or a volume has so many times the hits of a curve. */
    private static final int CLOUD = 5;

    static boolean canDraw(String shape, int dimension) {
        return switch (shape) {
            case "line", "ellipsoid" -> dimension >= 2;
            case "circle" -> dimension == 2;
            case "sphere", "helix" -> dimension == 3;
            default -> false;
        };
    }

    void draw(String shape, double[] centre, int hits) {
        switch (shape) {
            case "line" -> line(centre, hits);
            case "circle" -> circle(centre, hits);
            case "sphere" -> sphere(centre, CLOUD * hits);
            case "helix" -> helix(centre, hits);
            case "ellipsoid" -> ellipsoid(centre, CLOUD * hits);
            default -> throw new IllegalArgumentException(shape);
        }
    }

    private void line(double[] centre, int hits) {
        double[] direction = direction(centre.length);
        DoubleFunction<double[]> path = t -> step(centre, t * 80, direction);
        trace(sketch.track("line", Geometry.along(centre, direction, path.apply(-0.5), path.apply(0.5))), hits, path);
    }

    private void circle(double[] centre, int hits) {
        double radius = random.nextDouble(10, 60), middle = random.nextDouble(2 * Math.PI);
        double arc = random.nextDouble(0.5, 1.95) * Math.PI;
        curve("circle", hits, radius, t -> step(centre, 1, around(radius, middle + t * arc, 0)));
    }

    /** About z. */
    private void helix(double[] centre, int hits) {
        double radius = random.nextDouble(15, 70), middle = random.nextDouble(2 * Math.PI);
        double arc = 2 * Math.PI * random.nextDouble(0.3, 1.5) * (random.nextBoolean() ? 1 : -1);
        double height = random.nextDouble(50, 150);
        curve("helix", hits, radius, t -> step(centre, 1, around(radius, middle + t * arc, t * height)));
    }

    private static double[] around(double radius, double angle, double height) {
        return new double[] {radius * Math.cos(angle), radius * Math.sin(angle), height};
    }

    private void sphere(double[] centre, int hits) {
        double radius = random.nextDouble(10, 25);
        int label = sketch.track("sphere", Geometry.at(centre).with("radius", radius, 0));
        trace(label, hits, t -> step(centre, radius, direction(3)));
    }

    private void ellipsoid(double[] centre, int hits) {
        double[] axis = direction(centre.length);
        double width = random.nextDouble(2, 4), length = width * random.nextDouble(2, 3);
        trace(sketch.track("ellipsoid", Geometry.along(centre, axis, centre, centre)), hits, t -> {
            double[] round = step(centre, width, gaussian(centre.length));
            return step(round, random.nextGaussian(0, Math.sqrt(length * length - width * width)), axis);
        });
    }

    private void curve(String shape, int hits, double radius, DoubleFunction<double[]> path) {
        double[] tangent = unit(step(path.apply(1e-5), -1, path.apply(-1e-5)));
        var geometry = Geometry.along(path.apply(0), tangent, path.apply(-0.5), path.apply(0.5));
        trace(sketch.track(shape, geometry.with("radius", radius, 0)), hits, path);
    }

    /** Spaces hits evenly along a path whose parameter runs from -1/2 to 1/2. */
    private void trace(int label, int hits, DoubleFunction<double[]> path) {
        for (int k = 0; k < hits; k++) {
            double[] place = path.apply(k / Math.max(1.0, hits - 1) - 0.5);
            sketch.hit(step(place, resolution, gaussian(place.length)), label, 0, 0);
        }
    }

    private double[] gaussian(int dimension) {
        var vector = new double[dimension];
        Arrays.setAll(vector, axis -> random.nextGaussian());
        return vector;
    }

    /** Returns a unit vector, any direction being as likely as another. */
    private double[] direction(int dimension) {
        return unit(gaussian(dimension));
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
