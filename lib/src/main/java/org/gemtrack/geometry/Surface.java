package org.gemtrack.geometry;

import java.io.Serializable;

/** What a track crosses, and is measured or scattered on. A place on it has two coordinates, x and y. */
public interface Surface extends Serializable {
    /** Returns the plane that touches it nearest to a point, with the same coordinates there. */
    Plane tangentNear(double u, double v, double w);
}
