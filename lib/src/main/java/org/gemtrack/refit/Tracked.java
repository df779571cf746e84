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
    /** Visits the crossings. An event whose search was cut short has none. */
    public void forEachCrossing(Consumer<Crossing> visitor) {
        for (int track = 0; result.status() == Status.OK && track < crossings.size(); track++) {
            crossings.get(track).forEach(visitor);
        }
    }

    /** Visits those at which a hit was to be expected. */
    public void forEachTest(Consumer<Crossing> visitor) {
        forEachCrossing(crossing -> {
            if (crossing.tested()) {
                visitor.accept(crossing);
            }
        });
    }

    /** Returns this event with no crossing that tests a layer. */
    public Tracked untested() {
        return new Tracked(
                hits,
                clusters,
                result,
                crossings.stream()
                        .map(track -> track.stream().map(Crossing::untested).toList())
                        .toList());
    }
}
