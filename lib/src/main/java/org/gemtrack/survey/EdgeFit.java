package org.gemtrack.survey;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.ChangePoint;
import org.gemtrack.stats.Digits;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.Vector2;

/**
 * Finds a sensor's edges from where tracks find hits. That is the only way along a strip, and the best one across a few pads,
 * whose residuals place them only roughly. An edge lies where the efficiency has fallen to half.
 */
public final class EdgeFit {
    /** Beyond an edge, chance leaves less than this share of the efficiency. A milder fall is the sensor's own. */
    private static final double BEYOND = 0.25;

    private static final int ROUNDS = 5;

    /** Where a track crossed a sensor, and whether it found a hit. A coordinate along which no edge is sought is NaN. */
    public record Probed(SensorId layer, float x, float y, boolean hit) implements Serializable {
        public double at(int axis) {
            return axis == 0 ? x : y;
        }
    }

    private EdgeFit() {}

    /** Takes one sensor's crossings in any order. An edge that they do not show is infinitely far out. */
    public static Outline of(List<Probed> all) {
        var ranges = new Vector2[] {Outline.ALL.along(0), Outline.ALL.along(1)};
        for (int turn = 0; turn < 2 * ROUNDS; turn++) {
            int axis = turn % 2;
            Vector2 other = ranges[1 - axis];
            List<Probed> band = all.stream()
                    .filter(each -> !Double.isNaN(each.at(axis)) && !isOutside(each.at(1 - axis), other))
                    .sorted(Comparator.comparingDouble((Probed each) -> each.at(axis))
                            .thenComparing(Probed::hit))
                    .toList();
            ranges[axis] = range(band, axis);
        }
        return new Outline(Vector2.of(axis -> ranges[axis].u()), Vector2.of(axis -> ranges[axis].v()));
    }

    private static boolean isOutside(double place, Vector2 range) {
        return place < range.u() || place > range.v();
    }

    /** The stretch in which hits most exceed half of its own efficiency is a maximum subarray. */
    private static Vector2 range(List<Probed> band, int axis) {
        int from = 0, to = band.size();
        for (int round = 0; round < ROUNDS && from < to; round++) {
            double half = hits(band.subList(from, to)) / (to - from) / 2, best = 0, sum = 0;
            for (int k = 0, start = 0; k < band.size(); k++) {
                start = sum > 0 ? start : k;
                sum = Math.max(0, sum) + (band.get(k).hit ? 1 : 0) - half;
                if (sum > best) {
                    best = sum;
                    from = start;
                    to = k + 1;
                }
            }
        }
        List<Probed> inside = band.subList(from, to);
        return new Vector2(
                isBeyond(band.subList(0, from), inside)
                        ? Digits.significant(band.get(from).at(axis), 7)
                        : Double.NEGATIVE_INFINITY,
                isBeyond(band.subList(to, band.size()), inside)
                        ? Digits.significant(band.get(to - 1).at(axis), 7)
                        : Double.POSITIVE_INFINITY);
    }

    private static boolean isBeyond(List<Probed> outside, List<Probed> inside) {
        return hits(outside) / outside.size() < BEYOND * hits(inside) / inside.size()
                && ChangePoint.ofShares(hits(outside), outside.size(), hits(inside), inside.size())
                        > FalseAlarm.chi2(inside.size());
    }

    private static double hits(List<Probed> some) {
        return (double) some.stream().filter(Probed::hit).count();
    }
}
