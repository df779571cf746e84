package org.gemtrack.detector;

import java.io.Serializable;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/**
 * An event as a layered detector wrote it.
 *
 * @param hits with their layers
 * @param channels each hit's channel number within its layer; null if the input has none
 */
@SuppressWarnings("ArrayRecordComponent")
public record Readout(Hits hits, long @Nullable [] channels) implements Serializable {
    public long channel(int hit) {
        return channels == null ? Channel.NO_ID : channels[hit];
    }
}
