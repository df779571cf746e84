package org.gemtrack.survey;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.detector.Stagger;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** Recognises bricked and hexagonal pixels, whose rows each have a wider pitch than all rows together seem to. */
final class StaggerFinder {
    /** The share of pixels that must lie on the pattern, and how near to it they must be, in pitches. */
    private static final double NEARLY_ALL = 0.97, TOLERANCE = 0.04;

    /** Fewer pairs of pixels that share a row may agree by chance. */
    private static final int FEWEST_PAIRS = 30;

    /** The most rows after which the shifts repeat. */
    private static final int LONGEST_PERIOD = 8;

    /** A pixel's size, with the shifts of the rows. */
    record Tiling(Vector2 pitch, Stagger stagger) {}

    private final LayerHits hits;
    private final int axis;
    private final double[] along, across;
    private final double height, start;

    /** The places along each row that have a hit, ascending. */
    private final SortedMap<Long, double[]> rows = new TreeMap<>();

    private StaggerFinder(LayerHits hits, int axis, double height) {
        this.hits = hits;
        this.axis = axis;
        this.height = height;
        along = axis == 0 ? hits.us : hits.vs;
        across = axis == 0 ? hits.vs : hits.us;
        start = hits.inside(along)[0];
        double bottom = hits.inside(across)[0];
        IntStream.range(0, hits.size)
                .boxed()
                .collect(Collectors.groupingBy(k -> Math.round((across[k] - bottom) / height)))
                .forEach((row, some) -> rows.put(
                        row,
                        some.stream()
                                .mapToDouble(k -> along[k])
                                .distinct()
                                .sorted()
                                .toArray()));
    }

    /**
     * Returns the tiling, if it is staggered.
     *
     * @param steps those of the lattice that each coordinate lies on by itself, or zero
     * @param nearest gives the usual distance to the next pixel of a row along an axis, or zero
     */
    static Optional<Tiling> of(LayerHits hits, Vector2 steps, IntToDoubleFunction nearest) {
        Tiling best = null;
        long most = -1;
        // Rows that are shifted by half a pitch are also columns that are. The clusters show which pixels touch.
        for (int axis : steps.u() <= steps.v() ? List.of(0, 1) : List.of(1, 0)) {
            if (steps.at(1 - axis) > 0) {
                var finder = new StaggerFinder(hits, axis, steps.at(1 - axis));
                Tiling found = finder.find(steps.at(axis) > 0 ? steps.at(axis) : nearest.applyAsDouble(axis));
                long pairs = found == null ? -1 : finder.lonePairs(found.pitch.at(axis));
                best = pairs > most ? found : best;
                most = Math.max(most, pairs);
            }
        }
        return Optional.ofNullable(best);
    }

    private @Nullable Tiling find(double step) {
        for (int multiple = LONGEST_PERIOD; multiple > 0 && step > 0; multiple--) {
            double pitch = PitchFinder.rounded(multiple * step);
            if (isPitchOfRows(pitch)) {
                var size = axis == 0 ? new Vector2(pitch, height) : new Vector2(height, pitch);
                List<Double> offsets = IntStream.rangeClosed(1, LONGEST_PERIOD)
                        .mapToObj(period -> offsets(period, pitch))
                        .filter(some -> !some.isEmpty())
                        .findFirst()
                        .orElse(List.of());
                return offsets.size() < 2 ? null : new Tiling(size, new Stagger(axis, offsets));
            }
        }
        return null;
    }

    private boolean isPitchOfRows(double pitch) {
        double[] gaps = rows.values().stream()
                .flatMapToDouble(row -> IntStream.range(1, row.length).mapToDouble(k -> row[k] - row[k - 1]))
                .toArray();
        return gaps.length >= FEWEST_PAIRS
                && Arrays.stream(gaps).filter(gap -> isWhole(gap / pitch)).count() >= NEARLY_ALL * gaps.length;
    }

    private static boolean isWhole(double pitches) {
        return Math.abs(pitches - Math.rint(pitches)) < TOLERANCE;
    }

    /** Returns the rows' shifts if they repeat with some period, and otherwise none. */
    private List<Double> offsets(int period, double pitch) {
        ToDoubleFunction<double[]> offset = row -> {
            double pitches = (row[row.length / 2] - start) / pitch;
            return pitch * Math.rint(1000 * (pitches - Math.floor(pitches + TOLERANCE))) / 1000;
        };
        List<Double> offsets = IntStream.range(0, period)
                .mapToObj(first -> Quantiles.median(rows.entrySet().stream()
                        .filter(row -> Math.floorMod(row.getKey(), period) == first)
                        .map(Map.Entry::getValue)
                        .mapToDouble(offset)))
                .toList();
        long agree = rows.entrySet().stream()
                .filter(row -> isWhole(
                        (offset.applyAsDouble(row.getValue()) - offsets.get(Math.floorMod(row.getKey(), period)))
                                / pitch))
                .count();
        return agree >= NEARLY_ALL * rows.size() && !offsets.contains(Double.NaN) ? offsets : List.of();
    }

    /** Counts the events in which the layer has just two hits, a pitch apart in one row. */
    private long lonePairs(double pitch) {
        long pairs = 0;
        for (int first = 0, end; first < hits.size; first = end) {
            end = hits.endOfEvent(first);
            boolean next =
                    end == first + 2 && Math.abs(Math.abs(along[first + 1] - along[first]) / pitch - 1) < TOLERANCE;
            pairs += next && Math.abs(across[first + 1] - across[first]) < height / 2 ? 1 : 0;
        }
        return pairs;
    }
}
