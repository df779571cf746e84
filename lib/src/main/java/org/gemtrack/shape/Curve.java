package org.gemtrack.shape;

/** A model with a length, of which a track covers only a stretch. */
public interface Curve extends Model {
    /** Returns how far along the curve a point lies, from any fixed mark, in units of the resolution. */
    double position(int hit);
}
