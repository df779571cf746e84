package org.gemtrack.shape;

import java.util.Locale;
import java.util.Optional;

/**
 * A shape given by no more than its weighted fit and its distance. One instance serves every thread, so it must keep
 * nothing from a fit.
 *
 * <p>Its tracks' {@link Geometry} is the mean of their hits, without a direction, and the fitted values as {@code p0},
 * {@code p1} and so on, whose errors are NaN. For more than that, implement {@link Shape}.
 */
public abstract class SimpleShape implements Shape {
    private static final long serialVersionUID = 1;

    final int parameters;
    final int codimension;

    /**
     * @param parameters the number of free parameters
     * @param codimension the number of constraints on a hit: 1 for a curve in 2D or a surface in 3D, 2 for a curve in 3D
     */
    protected SimpleShape(int parameters, int codimension) {
        if (parameters < 1 || codimension < 1) {
            throw new IllegalArgumentException("a shape needs at least one parameter and one constraint on a hit");
        }
        this.parameters = parameters;
        this.codimension = codimension;
    }

    /**
     * Fits the first {@code count} hits, where point {@code hits[k]} weighs {@code weights[k]}.
     *
     * @return the values that describe the shape, or none if the hits do not determine it
     */
    protected abstract Optional<double[]> fit(Points points, int[] hits, double[] weights, int count);

    /** Returns the squared distance, in units of the resolution, from a point to the shape with these fitted values. */
    protected abstract double distanceSquared(double[] values, Points points, int hit);

    /** Returns the class's name in lower case, or {@code shape} if it has none. */
    @Override
    public String label() {
        return getClass().isAnonymousClass()
                ? "shape"
                : getClass().getSimpleName().toLowerCase(Locale.ROOT);
    }

    /** Accepts hits with at least an axis for each constraint. */
    @Override
    public boolean suits(int dimension) {
        return dimension >= codimension;
    }

    @Override
    public final Model model(Points points) {
        return points.dimension() == codimension + 1
                ? new SimpleModel.OfCurve(this, points)
                : new SimpleModel(this, points);
    }
}
