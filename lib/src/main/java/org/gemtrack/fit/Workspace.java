package org.gemtrack.fit;

import java.util.List;
import java.util.function.IntConsumer;
import org.gemtrack.gem.ComponentSearch.SearchStatus;
import org.gemtrack.gem.EventFit;
import org.gemtrack.gem.EventSolution;
import org.gemtrack.gem.Rules;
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
            EventFit ready = fitFor(hits);
            return result(hits, ready.run(hits), ready.resolution);
        }
        Clusters clusters = rules.clustering.apply(hits);
        EventFit ready = fitFor(clusters.barycentres());
        return result(hits, ready.run(clusters.barycentres()).expanded(clusters, hits), ready.resolution);
    }

    private static Result result(Hits hits, EventSolution solution, double[] resolution) {
        SearchStatus outcome = solution.outcome();
        int skipped = hits.size() - solution.usable();
        if (outcome == null) {
            Status status = hits.size() == 0 ? Status.EMPTY : Status.TOO_FEW_HITS;
            return new Result(status, List.of(), solution.usable(), skipped, 0, resolution);
        }
        Status status = outcome.capped() ? Status.TRACK_LIMIT : outcome.converged() ? Status.OK : Status.NOT_CONVERGED;
        return new Result(status, solution.tracks(), solution.noise(), skipped, outcome.gemCalls(), resolution);
    }

    /** Has a listener told, several times a second of a long search, how many hits its present pass has tried. */
    public Workspace reportingTo(IntConsumer listener) {
        progress = listener;
        return this;
    }

    private EventFit fitFor(Hits hits) {
        if (fit == null || !fit.holds(hits)) {
            finder.requireSuited(hits);
            fit = newFit(rules, hits.dimension(), Math.max(LEAST_CAPACITY, hits.size() + hits.size() / 2));
        }
        fit.event.work.listener = progress;
        return fit;
    }

    /** Where more tracks are asked for than stand out from noise, only the paper's plain GEM will give them. */
    static EventFit newFit(Rules rules, int dimension, int capacity) {
        return rules.published || rules.byBic
                ? new EventFit(rules, dimension, capacity, PaperSearch::new, null)
                : new EventFit(rules, dimension, capacity, RobustSearch::new, PaperSearch::new);
    }
}
