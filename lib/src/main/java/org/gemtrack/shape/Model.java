package org.gemtrack.shape;

/**
 * One instance of a {@link Shape}, fitted again and again to weighted {@link Points}. Models are pooled and reused
 * across events, so a fit must not depend on the one before it, and should not allocate.
 *
 * <p>Distances and volumes are in units of the resolution.
 */
public interface Model {
    /** Returns the number of free parameters. */
    int parameters();

    /** Returns the number of directions in which a hit can miss: 1 for a line in 2D, 2 for a line in 3D. */
    int codimension();

    /**
     * Fits the first {@code count} hits, where point {@code hits[k]} weighs {@code weights[k]}.
     *
     * @return false if they do not determine the shape
     */
    boolean fit(int[] hits, double[] weights, int count);

    /** Returns the squared distance from a point to the fitted shape. */
    double distanceSquared(int hit);

    /** Returns the integral of exp(-distance² / 2) over space; for a {@link Curve}, per unit of its length. */
    default double volume() {
        return Math.pow(2 * Math.PI, codimension() / 2.0);
    }

    /** Tells whether the last fit ended by itself, rather than at a cap on its steps. */
    default boolean converged() {
        return true;
    }

    /** Describes the shape in the input's unit, just after a fit to these hits with unit weights. It may refine that fit. */
    Geometry measure(int[] hits, int count);
}
