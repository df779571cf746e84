package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Intersection;
import org.gemtrack.trackfit.Ray;
import org.gemtrack.trackfit.Smoother;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * Four measurements that fix a line, and where that line crosses the other layers. A sensor that is not tilted measures a
 * linear function of a line's offsets and slopes, so each crossing is a fixed combination of the four.
 */
final class StripSeed {
    static final int SIZE = 4;
    /** Strips are of one view if they measure less than this share of the other. */
    static final double PARALLEL = 0.1;

    /** One axis of one slot, and the unit vector that it measures along. */
    record Row(int slot, int axis, Vector2 direction) {
        double sine(Row other) {
            return Math.abs(direction.u() * other.direction.v() - direction.v() * other.direction.u());
        }
    }

    final List<Row> rows;
    /** The other slots that make tracks and are not beyond its ends, with those first that tell which x goes with which y. */
    final int[] others;

    /** By view: those of them that measure only that one, or nearly. */
    private final List<int[]> parallel;

    /** By slot, for its x, and then for the line's two slopes: the factor on each measurement, and a constant. */
    private final double[][] factors;

    /** By slot: how far from the line a cluster of a normal track can be. */
    private final double[] roads;

    StripSeed(Detector detector, Smoother widened, List<List<Row>> views, List<Row> rows) {
        this.rows = rows;
        double middle = rows.stream()
                .mapToDouble(row -> detector.sensor(row.slot).depth())
                .average()
                .orElse(0);
        double[][] seeds = rows.stream()
                .map(row -> terms(detector, row.slot, row.axis, middle))
                .toArray(double[][]::new);
        RealMatrix inverse = new SingularValueDecomposition(
                        MatrixUtils.createRealMatrix(seeds).getSubMatrix(0, SIZE - 1, 0, SIZE - 1))
                .getSolver()
                .getInverse();
        factors = Stream.concat(
                        IntStream.range(0, detector.size()).mapToObj(slot -> terms(detector, slot, 0, middle)),
                        Stream.of(new double[] {0, 0, 1, 0, 0}, new double[] {0, 0, 0, 1, 0}))
                .map(terms -> {
                    double[] by = Arrays.copyOf(inverse.preMultiply(Arrays.copyOf(terms, SIZE)), SIZE + 1);
                    by[SIZE] = terms[SIZE]
                            - IntStream.range(0, SIZE)
                                    .mapToDouble(k -> by[k] * seeds[k][SIZE])
                                    .sum();
                    return by;
                })
                .toArray(double[][]::new);
        Set<Integer> skipped = new HashSet<>();
        for (int view = 0; view < 2; view++) {
            int front = rows.get(2 * view).slot, back = rows.get(2 * view + 1).slot;
            views.get(view).stream()
                    .map(Row::slot)
                    .filter(slot -> slot <= front || slot >= back)
                    .forEach(skipped::add);
        }
        int[] rest = Arrays.stream(detector.tracking())
                .filter(slot -> !skipped.contains(slot))
                .toArray();
        parallel = IntStream.range(0, 2)
                .mapToObj(view -> Arrays.stream(rest)
                        .filter(slot -> dependence(slot, 1 - view) < PARALLEL)
                        .toArray())
                .toList();
        others = Arrays.stream(rest)
                .boxed()
                .sorted(Comparator.comparingDouble(slot -> -Math.min(dependence(slot, 0), dependence(slot, 1))))
                .mapToInt(Integer::intValue)
                .toArray();
        widened.fitNormal(slot -> rows.stream().anyMatch(row -> row.slot == slot));
        roads = IntStream.range(0, detector.size())
                .mapToDouble(
                        slot -> Math.sqrt(Polisher.GATE) * widened.without(slot).width(detector.sensor(slot), 0))
                .toArray();
    }

    /** Returns what a sensor's axis measures of a line, as factors on its two offsets and two slopes at some depth, and a constant. */
    private static double[] terms(Detector detector, int slot, int axis, double depth) {
        Intersection at = Intersection.of(detector)[slot];
        var normal = new Ray();
        normal.set(0, 0, 0, 0, 0);
        at.aim(normal);
        double byU = axis == 0 ? at.xByU : at.yByU, byV = axis == 0 ? at.xByV : at.yByV, lever = at.depth - depth;
        return new double[] {byU, byV, byU * lever, byV * lever, axis == 0 ? at.x : at.y};
    }

    /** Returns where the line through four values crosses a slot, along its x. */
    double crossing(int slot, double[] values) {
        double[] by = factors[slot];
        return by[0] * values[0] + by[1] * values[1] + by[2] * values[2] + by[3] * values[3] + by[SIZE];
    }
    /** Returns by how much the roads of the line through four values are wider than a normal track's. */
    double growth(double[] values) {
        double u = crossing(roads.length, values), v = crossing(roads.length + 1, values);
        return TrackFollower.GENEROUS * (1 + u * u + v * v);
    }

    /** Returns how far a crossing can move if each value is open by so much. */
    double slack(int slot, double[] spreads) {
        double[] by = factors[slot];
        return Math.abs(by[0]) * spreads[0]
                + Math.abs(by[1]) * spreads[1]
                + Math.abs(by[2]) * spreads[2]
                + Math.abs(by[3]) * spreads[3];
    }

    private double dependence(int slot, int view) {
        return Math.abs(factors[slot][2 * view]) + Math.abs(factors[slot][2 * view + 1]);
    }

    int[] parallel(int view) {
        return parallel.get(view);
    }

    /** Copies a seed's clusters, each once, and returns their number. That is zero if a pixel plane gives its x and its y from two. */
    int distinct(int[] chosen, int[] into) {
        int count = 2;
        into[0] = chosen[0];
        into[1] = chosen[1];
        for (int k = 2; k < SIZE; k++) {
            int same = rows.get(k).slot == rows.get(0).slot ? 0 : rows.get(k).slot == rows.get(1).slot ? 1 : -1;
            if (same < 0) {
                into[count++] = chosen[k];
            } else if (chosen[same] != chosen[k]) {
                return 0;
            }
        }
        return count;
    }

    /** Sorts the measurements by which of the two most unlike directions theirs is nearer to. */
    static List<List<Row>> views(Detector detector) {
        List<Row> rows = Arrays.stream(detector.tracking())
                .boxed()
                .flatMap(slot -> {
                    Frame f = detector.sensor(slot).frame();
                    return Stream.of(
                                    new Row(slot, 0, new Vector2(f.ux(), f.vx())),
                                    new Row(slot, 1, new Vector2(f.uy(), f.vy())))
                            .limit(detector.coordinates(slot));
                })
                .toList();
        List<Row> unlike = rows.stream()
                .flatMap(one -> rows.stream().map(other -> List.of(one, other)))
                .max(Comparator.comparingDouble(pair -> pair.get(0).sine(pair.get(1))))
                .orElseThrow();
        return List.copyOf(rows.stream()
                .collect(Collectors.partitioningBy(row -> row.sine(unlike.get(0)) > row.sine(unlike.get(1))))
                .values());
    }

    double road(int slot) {
        return roads[slot];
    }
}
