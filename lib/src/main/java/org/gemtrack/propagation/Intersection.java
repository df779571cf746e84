package org.gemtrack.propagation;

/**
 * Where a track meets a surface, with the derivatives that make a fit linear there. It is reused, to spare allocation.
 */
public final class Intersection {
    /** The place in the surface's own coordinates, and its depth. */
    public double x, y, depth;

    /** How x changes with the track's state, and likewise y. */
    public final TrackState xBy = new TrackState(), yBy = new TrackState();

    /** How x and y change as the track is moved as a whole along u, v and w. Moving the surface does the opposite. */
    public double xByU, xByV, xByW, yByU, yByV, yByW;

    /**
     * A kink here gives the rest of the track another state. These are the changes that two independent kinks make, and
     * the variance of each in a layer that scatters by one radian at normal incidence.
     */
    public final TrackState firstKink = new TrackState(), secondKink = new TrackState();

    public double firstVariance, secondVariance;

    /** Returns x for 0, and y for 1. */
    public double place(int axis) {
        return axis == 0 ? x : y;
    }

    public TrackState derivative(int axis) {
        return axis == 0 ? xBy : yBy;
    }
}
