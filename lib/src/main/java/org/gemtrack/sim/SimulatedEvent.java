package org.gemtrack.sim;

import java.util.List;
import org.gemtrack.hits.Hits;

/** Hits, and the truth behind them. */
public final class SimulatedEvent {
    private final Hits hits;
    private final int[] labels;
    private final List<TrueTrack> tracks;

    SimulatedEvent(Hits hits, int[] labels, List<TrueTrack> tracks) {
        this.hits = hits;
        this.labels = labels;
        this.tracks = List.copyOf(tracks);
    }

    public Hits hits() {
        return hits;
    }

    /** Returns each hit's index in {@link #tracks()}, or -1 for noise. */
    public int[] labels() {
        return labels.clone();
    }

    public List<TrueTrack> tracks() {
        return tracks;
    }
}
