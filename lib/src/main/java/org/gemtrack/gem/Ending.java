package org.gemtrack.gem;

/** How a search ended. The public {@code Status} has the same constants, and documents them. */
public enum Ending {
    OK,
    EMPTY,
    TOO_FEW_HITS,
    NOT_CONVERGED,
    TRACK_LIMIT
}
