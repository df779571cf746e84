package org.gemtrack.sim;

import java.util.Locale;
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
    };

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

    abstract void draw(Pen pen, double[] centre, int hits);
}
