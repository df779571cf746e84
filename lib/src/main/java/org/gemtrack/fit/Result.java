package org.gemtrack.fit;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.hits.Clusters;
import org.gemtrack.hits.Hits;

/** What the fit of one event found, and how it ended. Immutable. */
public final class Result implements Serializable {
    private static final long serialVersionUID = 1;

    private final Status status;
    private final List<Track> tracks;
    private final int noise;
    private final int skipped;
    private final int gemCalls;
    private final double[] resolution;

    Result(Status status, List<Track> tracks, int noise, int skipped, int gemCalls, double[] resolution) {
        this.resolution = resolution;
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

    /** Returns the resolution on an axis, as it was given or estimated. */
    public double resolution(int axis) {
        return resolution[axis];
    }

    /** Turns the result for an event's clusters into that for its hits. Stains count as noise. */
    Result expanded(Clusters clusters, Hits hits) {
        List<Track> whole = tracks.stream()
                .map(track -> track.expanded(clusters))
                .sorted(Track.LONGEST_FIRST)
                .toList();
        int finite =
                (int) IntStream.range(0, hits.size()).filter(hits::isFinite).count();
        return new Result(
                status == Status.EMPTY && hits.size() > 0 ? Status.TOO_FEW_HITS : status,
                whole,
                finite - whole.stream().mapToInt(Track::size).sum(),
                hits.size() - finite,
                gemCalls,
                resolution);
    }

    @Override
    public String toString() {
        return status + " " + tracks;
    }
}
