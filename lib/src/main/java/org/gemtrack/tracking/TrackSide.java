package org.gemtrack.tracking;

/** Where a layer is, from the hits that a track has in the other layers. Depth grows along the layers' normal. */
public enum TrackSide {
    BEFORE,
    BETWEEN,
    BEYOND
}
