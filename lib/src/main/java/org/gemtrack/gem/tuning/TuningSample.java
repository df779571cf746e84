package org.gemtrack.gem.tuning;

import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.gem.Event;
import org.gemtrack.hits.Clustering;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Quantiles;

/** The events that a finder is tuned to, bounded in size, and what their hits show without a fit. */
final class TuningSample {
    /** Every rung fits at least one event, so this bounds its time, at the cost of cutting tracks short. */
    private static final int LARGEST_EVENT = 5000;

    /** Any fixed seed does: the same events must give the same estimate. */
    private static final long SEED = 0;

    final List<Hits> events = new ArrayList<>();

    /** Draws events until they have so many hits. */
    TuningSample(List<Hits> all, Clustering clustering, int mostHits) {
        var drawn = new ArrayList<>(all);
        Collections.shuffle(drawn, new Random(SEED));
        for (int next = 0, hits = 0; next < all.size() && hits < mostHits; next++) {
            Hits event = Event.core(clustering.apply(drawn.get(next)).barycentres(), LARGEST_EVENT);
            if (diagonal(event) > 0) {
                events.add(event);
                hits += event.size();
            }
        }
    }

    /** Returns the fewest first events that have so many hits. */
    List<Hits> first(int hits) {
        int count = 0;
        for (int left = hits; left > 0 && count < events.size(); count++) {
            left -= events.get(count).size();
        }
        return events.subList(0, count);
    }

    int medianSize() {
        return (int) Quantiles.median(events.stream().mapToDouble(Hits::size));
    }

    /** Returns a typical event's diagonal; 1, if no event has any. */
    double diagonal() {
        return events.isEmpty() ? 1 : Quantiles.median(events.stream().mapToDouble(TuningSample::diagonal));
    }

    private static double diagonal(Hits hits) {
        double sum = 0;
        for (int a = 0; a < hits.dimension() && hits.size() > 0; a++) {
            DoubleSummaryStatistics range = axis(hits, a).summaryStatistics();
            sum += Math.pow(range.getMax() - range.getMin(), 2);
        }
        return Double.isFinite(sum) ? Math.sqrt(sum) : 0;
    }

    int dimension() {
        return events.isEmpty() ? 0 : events.get(0).dimension();
    }

    static DoubleStream axis(Hits hits, int axis) {
        return IntStream.range(0, hits.size()).mapToDouble(hit -> hits.at(axis, hit));
    }
}
