package org.gemtrack.align.coarse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.stats.ChangePoint;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/** Two sets of points from each of some events: where particles are expected, and a layer's clusters. */
final class ClusterPairs {
    /** Enough to show any correlation that tracks could be found with. */
    private static final int MOST_PAIRS = 40_000, MOST_EVENTS = 5_000;

    /** How many other events each is mixed with. */
    static final int MIXES = 3;

    /** Each event's points, as u and v in turn. */
    final List<double[]> from = new ArrayList<>(), to = new ArrayList<>();

    private long pairs;

    interface Visitor {
        void visit(double fromU, double fromV, double toU, double toV);
    }

    void add(double[] expected, LayerClusters event, int slot) {
        if (expected.length > 0 && event.count(slot) > 0) {
            from.add(expected);
            to.add(points(event, slot));
            pairs += (long) expected.length / 2 * event.count(slot);
        }
    }

    static double[] points(LayerClusters event, int slot) {
        var points = new double[2 * event.count(slot)];
        for (int c = event.start(slot), k = 0; c < event.end(slot); c++) {
            points[k++] = event.x(c);
            points[k++] = event.y(c);
        }
        return points;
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
    boolean isFull() {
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
            double[] a = from.get(event), b = to.get((event + lag) % events());
            for (int i = 0; i < a.length; i += 2) {
                for (int j = 0; j < b.length; j += 2) {
                    visitor.visit(a[i], a[i + 1], b[j], b[j + 1]);
                    count++;
                }
            }
        }
        return count;
    }

    /** Returns the box that holds nearly all of some points, as its low and high corners. */
    static List<Vector2> box(List<double[]> points) {
        double[] us = axis(points, 0), vs = axis(points, 1);
        return List.of(
                new Vector2(Quantiles.of(us, 0.002), Quantiles.of(vs, 0.002)),
                new Vector2(Quantiles.of(us, 0.998), Quantiles.of(vs, 0.998)));
    }

    private static double[] axis(List<double[]> points, int axis) {
        return points.stream()
                .flatMapToDouble(event -> IntStream.range(0, event.length / 2).mapToDouble(k -> event[2 * k + axis]))
                .sorted()
                .toArray();
    }

    /** Returns by how many standard deviations a share of pairs within events exceeds that among mixed ones. */
    static double excess(double same, double allSame, double mixed, double allMixed) {
        return same / allSame > mixed / allMixed ? Math.sqrt(ChangePoint.ofShares(same, allSame, mixed, allMixed)) : 0;
    }
}
