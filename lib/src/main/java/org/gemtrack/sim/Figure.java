package org.gemtrack.sim;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.gemtrack.shape.Geometry;

/** The shapes that can be simulated. They share no code with the fits that they test. */
enum Figure {
    LINE(2, Integer.MAX_VALUE) {
        @Override
        void draw(Pen pen, double[] centre, int hits) {
            double[] direction = pen.direction(centre.length);
            double length = 80;
            var geometry = Geometry.along(
                    centre,
                    direction,
                    Pen.step(centre, -length / 2, direction),
                    Pen.step(centre, length / 2, direction));
            pen.trace(pen.sketch().track(label(), geometry), hits, t -> Pen.step(centre, t * length, direction));
        }
    },
    CIRCLE(2, 2) {
        @Override
        void draw(Pen pen, double[] centre, int hits) {
            double radius = pen.random().nextDouble(10, 60),
                    middle = pen.random().nextDouble(2 * Math.PI);
            double arc = pen.random().nextDouble(0.5, 1.95) * Math.PI;
            curve(
                    pen,
                    hits,
                    radius,
                    t -> Pen.step(
                            centre, radius, new double[] {Math.cos(middle + t * arc), Math.sin(middle + t * arc)}));
        }
    },
    SPHERE(3, 3) {
        @Override
        void draw(Pen pen, double[] centre, int hits) {
            double radius = pen.random().nextDouble(10, 25);
            int label = pen.sketch().track(label(), Geometry.at(centre).with("radius", radius, 0));
            pen.trace(label, CLOUD * hits, t -> Pen.step(centre, radius, pen.direction(3)));
        }
    },
    /** About z. */
    HELIX(3, 3) {
        @Override
        void draw(Pen pen, double[] centre, int hits) {
            double radius = pen.random().nextDouble(15, 70),
                    middle = pen.random().nextDouble(2 * Math.PI);
            double arc = 2
                    * Math.PI
                    * pen.random().nextDouble(0.3, 1.5)
                    * (pen.random().nextBoolean() ? 1 : -1);
            double height = pen.random().nextDouble(50, 150);
            curve(
                    pen,
                    hits,
                    radius,
                    t -> Pen.step(centre, 1, new double[] {
                        radius * Math.cos(middle + t * arc), radius * Math.sin(middle + t * arc), t * height
                    }));
        }
    },
    ELLIPSOID(2, Integer.MAX_VALUE) {
        @Override
        void draw(Pen pen, double[] centre, int hits) {
            double[] axis = pen.direction(centre.length);
            double width = pen.random().nextDouble(2, 4),
                    length = width * pen.random().nextDouble(2, 3);
            int label = pen.sketch().track(label(), Geometry.along(centre, axis, centre, centre));
            pen.trace(label, CLOUD * hits, t -> {
                double[] round = Arrays.stream(centre)
                        .map(mean -> pen.random().nextGaussian(mean, width))
                        .toArray();
                return Pen.step(round, pen.random().nextGaussian(0, Math.sqrt(length * length - width * width)), axis);
            });
        }
    };

    /** A surface or a volume has so many times the hits of a curve. */
    private static final int CLOUD = 5;

    private final int fewestAxes;
    private final int mostAxes;

    Figure(int fewestAxes, int mostAxes) {
        this.fewestAxes = fewestAxes;
        this.mostAxes = mostAxes;
    }

    static Figure of(String shape, int dimension) {
        for (Figure figure : values()) {
            if (figure.label().equals(shape) && dimension >= figure.fewestAxes && dimension <= figure.mostAxes) {
                return figure;
            }
        }
        throw new IllegalArgumentException("no shape " + shape + " can be simulated in " + dimension + "D");
    }

    String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    void curve(Pen pen, int hits, double radius, DoubleFunction<double[]> path) {
        double[] tangent = Pen.unit(Pen.step(path.apply(1e-5), -1, path.apply(-1e-5)));
        var geometry = Geometry.along(path.apply(0), tangent, path.apply(-0.5), path.apply(0.5))
                .with("radius", radius, 0);
        pen.trace(pen.sketch().track(label(), geometry), hits, path);
    }

    abstract void draw(Pen pen, double[] centre, int hits);
}
