package org.gemtrack.calibration;

/** What a channel's hits say of it, beside those of its neighbours and the tracks that crossed it. */
public enum Health {
    OK,
    /** It gives next to no hit, although many tracks crossed it. */
    DEAD,
    /** It has no hit on a track, and too few tracks crossed it to tell why. */
    UNLIT,
    /** It fires more than the beam explains, mostly off tracks, and far more so than its neighbours. */
    NOISY,
    MASKED;

    /** Tells whether such a channel is to have a MIP value. */
    public boolean isUsable() {
        return this == OK || this == UNLIT;
    }
}
