package org.gemtrack.refit;

import java.util.List;
import java.util.function.Consumer;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Status;
import org.gemtrack.hits.Hits;

/**
 * An event that was reconstructed in a detector.
 *
 * @param hits in the aligned frame, with NaN for those that were not used
 * @param crossings those of each of the result's tracks; none for a track that is not a line
 */
public record Tracked(Hits hits, LayerClusters clusters, Result result, List<List<Crossing>> crossings) {
    /** Visits the crossings at which a hit was to be expected. An event whose search was cut short has none. */
    public void forEachTest(Consumer<Crossing> visitor) {
        for (int track = 0; result.status() == Status.OK && track < crossings.size(); track++) {
            for (Crossing crossing : crossings.get(track)) {
                if (crossing.tested()) {
                    visitor.accept(crossing);
                }
            }
        }
    }
}
