package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.IntStream;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Sensor;
import org.gemtrack.monitor.EfficiencyCounts;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.TrackSide;
import org.jspecify.annotations.Nullable;

/**
 * Where tracks crossed a layer, and with what outcome, in bins of half a pad. A channel that never fires has no place
 * until all hits are in, so crossings are counted by place first. Maps of one sensor add exactly.
 */
final class CrossingMap implements Serializable {

    /** Finer sensors get too few tracks in a pixel to judge it. */
    private static final int MOST_BINS = 600;

    /** The outcomes of tests, and then a miss and a pass of the tracks that were no test. */
    private static final int EACH = EfficiencyCounts.OUTCOMES + 2;

    /** The bins beyond the hits that the sensor is known from. */
    private static final int MARGIN = 4;

    /** A track may really have crossed a dead pad if it comes within this many pads of its middle. */
    private static final double NEAR_PAD = 1.5;

    private static final int MOST_LISTED = 1 << 14;
    private final Vector2 bin;
    private final Face face;
    private final long firstColumn, firstRow;
    private final int columns;

    /** A row stays empty until a track crosses it. */
    private final int[][] rows;

    /** The counters of crossings that are not yet in the rows. A short run has fewer than a map has bins, and there may be thousands of runs. */
    private int[] listed = {};

    private int size;

    private CrossingMap(Vector2 bin, Face face) {
        this.bin = bin;
        this.face = face;
        firstColumn = (long) Math.floor(face.outline().low().u() / bin.u()) - MARGIN;
        firstRow = (long) Math.floor(face.outline().low().v() / bin.v()) - MARGIN;
        columns = (int) (face.outline().size().u() / bin.u()) + 2 * MARGIN + 2;
        rows = new int[(int) (face.outline().size().v() / bin.v()) + 2 * MARGIN + 2][0];
    }

    static @Nullable CrossingMap of(Sensor sensor) {
        Vector2 bin = sensor.cell().times(0.5), size = sensor.outline().size();
        return size.u() / bin.u() < MOST_BINS && size.v() / bin.v() < MOST_BINS
                ? new CrossingMap(bin, sensor.face())
                : null;
    }

    /** Returns the number of a crossing's counter; negative if it is off the map. */
    int counter(double u, double v, TrackSide side, boolean tested, boolean passed) {
        double column = u / bin.u() - firstColumn, row = v / bin.v() - firstRow;
        int outcome = tested ? EfficiencyCounts.outcome(side, passed) : EfficiencyCounts.OUTCOMES + (passed ? 1 : 0);
        return column >= 0 && column < columns && row >= 0 && row < rows.length
                ? ((int) row << Short.SIZE) + EACH * (int) column + outcome
                : -1;
    }
    /** The maps of all layers do not fit the processor's cache, so crossings also wait in the list of a long run. */
    void add(int counter) {
        if (size == listed.length) {
            listed = Arrays.copyOf(listed, Math.min(MOST_LISTED, 16 + 2 * size));
        }
        listed[size++] = counter;
        if (size == MOST_LISTED) {
            count(listed, size);
            size = 0;
        }
    }

    private void count(int[] counters, int count) {
        for (int k = 0; k < count; k++) {
            row(counters[k] >> Short.SIZE)[(char) counters[k]]++;
        }
    }

    /** Returns a copy with every crossing in its rows, which is what can be read. */
    CrossingMap counted() {
        CrossingMap copy = new CrossingMap(bin, face).add(this);
        copy.count(copy.listed, copy.size);
        copy.size = 0;
        return copy;
    }

    private int[] row(int row) {
        if (rows[row].length == 0) {
            rows[row] = new int[EACH * columns];
        }
        return rows[row];
    }

    CrossingMap add(CrossingMap other) {
        Arrays.stream(other.listed, 0, other.size).forEach(this::add);
        for (int row = 0; row < rows.length; row++) {
            for (int k = 0; k < other.rows[row].length; k++) {
                row(row)[k] += other.rows[row][k];
            }
        }
        return this;
    }

    /** Returns a tally of the tracks that crossed the pad at a place. */
    Tally crossing(Vector2 place) {
        var channel = new Tally();
        channel.locate(place.u(), place.v());
        long[] counts = sum(bins(place, 0.5));
        for (int outcome = 0; outcome < EACH; outcome++) {
            channel.cross(counts[outcome], outcome % 2 == 0);
        }
        return channel;
    }

    /** Returns the tests that may have been of the pads at some places. */
    EfficiencyCounts near(Collection<Vector2> places) {
        long[] counts =
                sum(places.stream().flatMapToInt(place -> bins(place, NEAR_PAD)).distinct());
        var tests = new EfficiencyCounts();
        IntStream.range(0, EfficiencyCounts.OUTCOMES).forEach(outcome -> tests.add(outcome, counts[outcome]));
        return tests;
    }

    /** Returns the bins whose middles are within so many pads of a place. */
    private IntStream bins(Vector2 place, double pads) {
        int span = (int) Math.rint(4 * pads);
        long column = (long) Math.ceil(place.u() / bin.u() - 2 * pads - 0.5) - firstColumn;
        long row = (long) Math.ceil(place.v() / bin.v() - 2 * pads - 0.5) - firstRow;
        return IntStream.range(0, span * span)
                .filter(k -> column + k % span >= 0
                        && column + k % span < columns
                        && row + k / span >= 0
                        && row + k / span < rows.length)
                .map(k -> (int) ((row + k / span) * columns + column + k % span));
    }

    private long[] sum(IntStream bins) {
        var counts = new long[EACH];
        bins.forEach(index -> {
            int[] row = rows[index / columns];
            for (int outcome = 0; row.length > 0 && outcome < EACH; outcome++) {
                counts[outcome] += row[EACH * (index % columns) + outcome];
            }
        });
        return counts;
    }
}
