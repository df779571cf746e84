package org.gemtrack.calibration;

/** What a channel's hits say of it, beside those of its neighbours. */
public enum Health {
    OK,
    /** It has no hit, where the beam gave its neighbours many. */
    DEAD,
    /** It fires more than the beam explains, mostly off tracks, and far more so than its neighbours. */
    NOISY,
    MASKED;

    /** A live channel with this many expected is empty twice in a billion. */
    private static final long LIT = 20;

    /** Judges a channel by the median hits and strays of its neighbours, and the median hits of its layer. */
    static Health of(Tally.Contents channel, long usualHits, long usualStrays, long layerHits) {
        if (channel.masked()) {
            return channel.hot() ? NOISY : MASKED;
        } else if (channel.hits() == 0 && usualHits >= LIT) {
            return DEAD;
        }
        // Where a tilted beam leaves the detector, its own hits can be on no track.
        boolean busy = channel.hits() > 1.5 * Math.max(usualHits, layerHits);
        return busy && channel.strays() > LIT + 10 * usualStrays && 2 * channel.strays() > channel.hits() ? NOISY : OK;
    }
}
