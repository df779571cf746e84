package org.gemtrack.fit;

import java.io.Serializable;
import java.util.List;
import org.gemtrack.gem.Solution;

/** What the fit of one event found, and how it ended. Immutable. */
public final class Result implements Serializable {
    private static final long serialVersionUID = 1;

    private static final Status[] STATUSES = Status.values();

    private final Status status;
    private final List<Track> tracks;
    private final int noise;
    private final int skipped;
    private final int gemCalls;
    private final double[] resolution;

    @SuppressWarnings("EnumOrdinal") // The two have the same constants.
    private Result(Solution solution) {
        status = STATUSES[solution.ending().ordinal()];
        var all = new Track[solution.tracks().size()];
        for (int t = 0; t < all.length; t++) {
            all[t] = new Track(solution.tracks().get(t));
        }
        tracks = List.of(all);
        noise = solution.noise();
        skipped = solution.skipped();
        gemCalls = solution.gemCalls();
        resolution = solution.resolution();
    }

    /** For gemtrack's own jobs, and no part of the API: its argument's package is not exported. */
    @SuppressWarnings("exports")
    public static Result of(Solution solution) {
        return new Result(solution);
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
