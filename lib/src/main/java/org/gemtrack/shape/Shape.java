package org.gemtrack.shape;

import java.io.Serializable;

/**
 * A kind of track, such as {@link Line#FIT}. Whatever has a weighted fit and a distance can be found in a mixture, so
 * an implementation from outside the library works like any other. {@link SimpleShape} asks for the least.
 */
public interface Shape extends Serializable {
    /** Returns the name that tracks of this shape carry. */
    String label();

    /** Tells whether this shape exists among hits of so many axes. */
    boolean suits(int dimension);

    /** Returns a new, unfitted instance of this shape among the points. */
    Model model(Points points);

    /** Returns the form of this shape that the paper's method uses. */
    default Shape published() {
        return this;
    }
}
