package org.gemtrack.fit;

import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.gem.EventFit;
import org.gemtrack.gem.Rules;
import org.gemtrack.gem.Solution;
import org.gemtrack.gem.paper.PaperSearch;
import org.gemtrack.gem.robust.RobustSearch;
import org.gemtrack.hits.Clusters;
import org.gemtrack.hits.Hits;
import org.jspecify.annotations.Nullable;

/**
 * Fits event after event in the same scratch arrays. Make one for each thread, with {@link TrackFinder#workspace()}. A
 * result never depends on the events that came before it.
 */
public final class Workspace {
    /** Small events share one set of arrays. This trades only memory for making them anew. */
    private static final int LEAST_CAPACITY = 64;

    private final TrackFinder finder;
    private final Rules rules;
    private @Nullable EventFit fit;
    private IntConsumer progress = hits -> {};

    Workspace(TrackFinder finder, Rules rules) {
        this.finder = finder;
        this.rules = rules;
    }

    /**
     * Finds the tracks of one event.
     *
     * @throws IllegalArgumentException if the finder's settings do not suit these hits
     */
    public Result find(Hits hits) {
        if (!rules.isComplete()) {
            return finder.tunedTo(List.of(hits))
                    .workspace()
                    .reportingTo(progress)
                    .find(hits);
        } else if (rules.clustering.isNone()) {
            return Result.of(fit(hits));
        }
        Clusters clusters = rules.clustering.apply(hits);
        return Result.of(fit(clusters.barycentres()).expanded(clusters, hits));
    }

    /** Has a listener told, several times a second of a long search, how many hits its present pass has tried. */
    public Workspace reportingTo(IntConsumer listener) {
        progress = listener;
        return this;
    }

    private Solution fit(Hits hits) {
        if (fit == null || !fit.holds(hits)) {
            finder.requireSuited(hits);
            fit = newFit(rules, hits.dimension(), Math.max(LEAST_CAPACITY, hits.size() + hits.size() / 2));
        }
        fit.work().listener = progress;
        return fit.run(hits);
    }

    /** Where more tracks are asked for than stand out from noise, only the paper's plain GEM will give them. */
    static EventFit newFit(Rules rules, int dimension, int capacity) {
        return rules.published || rules.byBic
                ? new EventFit(rules, dimension, capacity, PaperSearch::new, null)
                : new EventFit(rules, dimension, capacity, RobustSearch::new, PaperSearch::new);
    }
}
