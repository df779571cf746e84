package org.gemtrack.sim;

import java.util.List;
import org.gemtrack.hits.Hits;

/**
 * Hits, and the truth behind them.
 *
 * @param labels each hit's index in the tracks, or -1 for noise
 */
@SuppressWarnings("ArrayRecordComponent")
public record SimulatedEvent(Hits hits, int[] labels, List<TrueTrack> tracks) {}
