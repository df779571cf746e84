package org.gemtrack.fit;

/** How the fit of an event ended. */
public enum Status {
    /** The fit converged. It may have found no track. */
    OK,
    /** The event has no hit. */
    EMPTY,
    /** The event has fewer usable hits, at distinct places, than make a track. */
    TOO_FEW_HITS,
    /** A fit reached its cap on iterations. The tracks are those that it had by then. */
    NOT_CONVERGED,
    /** The search reached its cap on tracks, GEM calls or work. The tracks are those that it had by then. */
    TRACK_LIMIT
}
