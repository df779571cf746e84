package org.gemtrack.gem;

import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.hits.Clusters;
import org.gemtrack.hits.Hits;

/**
 * What a search made of one event.
 *
 * @param noise the usable hits on no track
 * @param skipped the hits that were not usable
 */
@SuppressWarnings("ArrayRecordComponent")
public record Solution(Ending ending, List<Fitted> tracks, int noise, int skipped, int gemCalls, double[] resolution) {
    /** Turns the solution for an event's clusters into that for its hits. Stains count as noise. */
    public Solution expanded(Clusters clusters, Hits hits) {
        List<Fitted> whole = tracks.stream()
                .map(track -> track.expanded(clusters::hitsOf))
                .sorted(Fitted.LONGEST_FIRST)
                .toList();
        int finite =
                (int) IntStream.range(0, hits.size()).filter(hits::isFinite).count();
        return new Solution(
                ending == Ending.EMPTY && hits.size() > 0 ? Ending.TOO_FEW_HITS : ending,
                whole,
                finite - whole.stream().mapToInt(Fitted::size).sum(),
                hits.size() - finite,
                gemCalls,
                resolution);
    }
}
