package org.gemtrack.jobs.reconstruct;

import java.util.List;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.refit.Tracked;
import org.jspecify.annotations.Nullable;

/**
 * An event, and all that was made of it.
 *
 * @param raw its hits before they were placed; null if it was refused
 * @param tracked its clusters and crossings; null if they were not asked for, or it has no flat layers
 */
public record Reconstructed(
        RawEvent input,
        EventRow row,
        List<TrackRow> tracks,
        @Nullable Hits raw,
        @Nullable Tracked tracked) {}
