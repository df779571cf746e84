package org.gemtrack.gem;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.hits.Clusters;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/**
 * What a search made of one event.
 *
 * @param usable the number of its hits that are finite
 * @param outcome null if those were too few to search
 */
public record EventSolution(List<Fitted> tracks, int usable, ComponentSearch.@Nullable SearchStatus outcome) {
    /** Returns the usable hits that are on no track. */
    public int noise() {
        int noise = usable;
        for (int t = 0; t < tracks.size(); t++) {
            noise -= tracks.get(t).size();
        }
        return noise;
    }

    /** Turns the solution for an event's clusters into that for its hits. Stains count as noise. */
    public EventSolution expanded(Clusters clusters, Hits hits) {
        List<Fitted> whole = tracks.stream()
                .map(track -> track.expanded(clusters::hitsOf))
                .sorted(Fitted.LONGEST_FIRST)
                .toList();
        return new EventSolution(
                whole,
                (int) IntStream.range(0, hits.size()).filter(hits::isFinite).count(),
                outcome);
    }
}
