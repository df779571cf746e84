package org.gemtrack.align.coarse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.gemtrack.event.MixedEvents;
import org.gemtrack.geometry.Outline;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** Two sets of points from each of some events: where particles are expected, and a layer's clusters. */
final class ClusterPairs {
    /** Enough to show any correlation that tracks could be found with. */
    private static final int MOST_PAIRS = 40_000, MOST_EVENTS = 5_000;

    /** How many other events each is mixed with. */
    private static final int MIXES = 3;

    /** Each event's points, as u and v in turn. */
    final List<double[]> from = new ArrayList<>(), to = new ArrayList<>();

    private long pairs;

    interface Visitor {
        void visit(double fromU, double fromV, double toU, double toV);
    }

    /** Takes the first events that have both kinds of point, until they are enough. */
    static ClusterPairs of(IntFunction<double[]> expected, List<double[]> clusters) {
        var all = new ClusterPairs();
        for (int event = 0; event < clusters.size() && !all.isFull(); event++) {
            double[] own = clusters.get(event), others = own.length == 0 ? own : expected.apply(event);
            if (others.length > 0) {
                all.from.add(others);
                all.to.add(own);
                all.pairs += (long) others.length * own.length / 4;
            }
        }
        return all;
    }

    /** Returns these pairs with the expected points projected on a direction. */
    ClusterPairs along(Vector2 direction) {
        var projected = new ClusterPairs();
        projected.to.addAll(to);
        from.forEach(points -> projected.from.add(IntStream.range(0, points.length)
                .mapToDouble(k -> k % 2 == 1 ? 0 : points[k] * direction.u() + points[k + 1] * direction.v())
                .toArray()));
        return projected;
    }
    /** Crowded events still need to be many, since chance grows with the crowd. */
    private boolean isFull() {
        return events() >= MOST_EVENTS || pairs >= (events() < 300 ? 8L : 1L) * MOST_PAIRS;
    }

    int events() {
        return from.size();
    }

    /** Visits the pairs within each event, and returns their number. */
    long same(Visitor visitor) {
        return visit(0, visitor);
    }

    /** Visits pairs from different events, which only chance relates, and returns their number. */
    long mixed(Visitor visitor) {
        long count = 0;
        for (int lag = 1; lag <= MIXES; lag++) {
            count += visit(lag, visitor);
        }
        return count;
    }

    private long visit(int lag, Visitor visitor) {
        long count = 0;
        for (int event = 0; event < events(); event++) {
            double[] a = from.get(event), b = MixedEvents.after(to, event, lag);
            for (int i = 0; i < a.length; i += 2) {
                for (int j = 0; j < b.length; j += 2) {
                    visitor.visit(a[i], a[i + 1], b[j], b[j + 1]);
                    count++;
                }
            }
        }
        return count;
    }

    /** Returns the box that holds nearly all of some points. */
    static Outline box(List<double[]> points) {
        double[] us = axis(points, 0), vs = axis(points, 1);
        return new Outline(
                new Vector2(Quantiles.of(us, 0.002), Quantiles.of(vs, 0.002)),
                new Vector2(Quantiles.of(us, 0.998), Quantiles.of(vs, 0.998)));
    }

    private static double[] axis(List<double[]> points, int axis) {
        return points.stream()
                .flatMapToDouble(event -> IntStream.range(0, event.length / 2).mapToDouble(k -> event[2 * k + axis]))
                .sorted()
                .toArray();
    }
}
