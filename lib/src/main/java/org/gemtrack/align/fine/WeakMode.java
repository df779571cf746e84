package org.gemtrack.align.fine;

/** A move of all layers together that maps straight tracks to straight tracks, so that tracks may not see it. */
public enum WeakMode {
    SHIFT,
    TURN,
    TILT,
    /** A shift that grows with depth, which changes every track's angle. */
    SHEAR,
    /** The same move, where it was chosen to put the beam along the normal. */
    BEAM,
    /** A turn that grows with depth, which only tracks at many angles show. */
    TWIST,
    RISE,
    /** A rise that grows with depth. */
    STRETCH
}
