package org.gemtrack.gem.tuning;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.gemtrack.stats.Sorter;

/** The events that a finder is tuned to, bounded in size, and what their hits show without a fit. */
final class TuningSample {
    /** Every rung fits at least one event, so this bounds its time, at the cost of cutting tracks short. */
    private static final int LARGEST_EVENT = 5000;

    /** Any fixed seed does: the same events must give the same estimate. */
    private static final long SEED = 0;

    private final List<Hits> events = new ArrayList<>();

    /** Draws events until they have so many hits. */
    TuningSample(List<Hits> all, Clustering clustering, int mostHits) {
        var drawn = new ArrayList<>(all);
        Collections.shuffle(drawn, new Random(SEED));
        for (int next = 0, hits = 0; next < all.size() && hits < mostHits; next++) {
            Hits event = core(Event.cleaned(clustering.apply(drawn.get(next)).barycentres()));
            if (diagonal(event) > 0) {
                events.add(event);
                hits += event.size();
            }
        }
    }

    /** Of a large event, keeps the hits nearest to its median. */
    private static Hits core(Hits hits) {
        if (hits.size() <= LARGEST_EVENT) {
            return hits;
        }
        var distance = new double[hits.size()];
        for (int a = 0; a < hits.dimension(); a++) {
            double middle = Quantiles.median(axis(hits, a));
            for (int hit = 0; hit < distance.length; hit++) {
                distance[hit] += Math.pow(hits.at(a, hit) - middle, 2);
            }
        }
        int[] order = IntStream.range(0, distance.length).toArray();
        new Sorter(order.length).sort(order, 0, order.length, distance);
        int[] kept = Arrays.copyOf(order, LARGEST_EVENT);
        var axes = new double[hits.dimension()][];
        Arrays.setAll(
                axes,
                a -> Arrays.stream(kept).mapToDouble(hit -> hits.at(a, hit)).toArray());
        Hits core = Hits.of(axes);
        return hits.hasLayers()
                ? core.withLayers(Arrays.stream(kept).map(hits::layer).toArray())
                : core;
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

    PadGrid lattice() {
        return new PadGrid(events);
    }

    int dimension() {
        return events.isEmpty() ? 0 : events.get(0).dimension();
    }

    static DoubleStream axis(Hits hits, int axis) {
        return IntStream.range(0, hits.size()).mapToDouble(hit -> hits.at(axis, hit));
    }
}
