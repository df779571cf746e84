package org.gemtrack.jobs.calibrate;

/** What a channel's hits say of it, beside those of its neighbours. */
public enum Health {
    OK,
    /** It has no hit, where the beam gave its neighbours many. */
    DEAD,
    /** It has far more hits off tracks than its neighbours, and more than it has on tracks. */
    NOISY,
    MASKED;

    /** A live channel with this many expected is empty twice in a billion. */
    private static final long LIT = 20;

    /** Judges a channel by the median hits and strays of its neighbours. */
    static Health of(Tally channel, long usualHits, long usualStrays) {
        if (channel.masked) {
            return MASKED;
        } else if (channel.hits == 0 && usualHits >= LIT) {
            return DEAD;
        }
        return channel.strays > LIT + 10 * usualStrays && 2 * channel.strays > channel.hits ? NOISY : OK;
    }
}
