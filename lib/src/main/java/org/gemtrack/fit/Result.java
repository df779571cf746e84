package org.gemtrack.fit;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.gem.Fitted;

/** What the fit of one event found, and how it ended. Immutable. */
public final class Result implements Serializable {
    private static final long serialVersionUID = 1;

    private final Status status;
    private final List<Track> tracks;
    private final int noise;
    private final int skipped;
    private final int gemCalls;
    private final double[] resolution;

    Result(Status status, List<Fitted> fitted, int noise, int skipped, int gemCalls, double[] resolution) {
        var all = new Track[fitted.size()];
        for (int t = 0; t < all.length; t++) {
            all[t] = new Track(fitted.get(t));
        }
        this.status = status;
        this.tracks = List.of(all);
        this.noise = noise;
        this.skipped = skipped;
        this.gemCalls = gemCalls;
        this.resolution = resolution;
    }

    /** For gemtrack's own jobs, and no part of the API. Takes the tracks with most hits first, and keeps the array. */
    @SuppressWarnings("exports")
    public static Result of(Status status, List<Fitted> tracks, int noise, int skipped, double[] resolution) {
        return new Result(status, tracks, noise, skipped, 0, resolution);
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

    /** Returns the resolution on an axis, as it was given or estimated. */
    public double resolution(int axis) {
        return resolution[axis];
    }

    @Override
    public String toString() {
        return status + " " + tracks;
    }
}
