package org.gemtrack.fit;

import java.io.Serializable;
import java.util.List;

/** What the fit of one event found, and how it ended. Immutable. */
public final class Result implements Serializable {
    private static final long serialVersionUID = 1;

    private final Status status;
    private final List<Track> tracks;
    private final int noise;
    private final int skipped;
    private final int gemCalls;

    Result(Status status, List<Track> tracks, int noise, int skipped, int gemCalls) {
        this.status = status;
        this.tracks = tracks;
        this.noise = noise;
        this.skipped = skipped;
        this.gemCalls = gemCalls;
    }

    public Status status() {
        return status;
    }

    /** Returns the tracks, those with most hits first. No hit is on two. */
    public List<Track> tracks() {
        return tracks;
    }

    /** Returns the number of usable hits that are on no track. */
    public int noise() {
        return noise;
    }

    /** Returns the number of hits that were left out because a coordinate was not finite. */
    public int skipped() {
        return skipped;
    }

    /** Returns how many times GEM ran over a whole mixture. */
    public int gemCalls() {
        return gemCalls;
    }

    @Override
    public String toString() {
        return status + " " + tracks;
    }
}
