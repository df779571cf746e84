package org.gemtrack.tracking;

/** Where a layer is, from the hits that a track has in the other layers. Depth grows along the layers' normal. */
public enum TrackSide {
    /** Just before the first. */
    BEFORE,
    BETWEEN,
    /** Just beyond the last. */
    BEYOND,
    /** Further out on either side, so that the track has also missed a layer on the way. */
    FAR,
    /** Between two clusters that do not point along the beam. They are no track, and show how many others are chance. */
    ASTRAY
}
