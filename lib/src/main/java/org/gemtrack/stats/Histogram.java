package org.gemtrack.stats;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Counts in equal bins, of one dimension or two. Histograms with the same bins add exactly, in any order. */
public final class Histogram implements Serializable {

    /** So many bins of one width, from a lower edge. */
    public record Bins(double low, double width, int count) implements Serializable {
        public static Bins between(double low, double high, int count) {
            return new Bins(low, high > low ? (high - low) / count : 1, count);
        }

        /** Returns at most so many that each hold whole pixels, since other widths would show a false pattern. */
        public static Bins ofPixels(double low, double high, double pitch, int most) {
            if (!(pitch > 0 && high > low)) {
                return between(low, high, high > low ? most : 1);
            }
            double width = pitch * Math.max(1, Math.ceil((high - low) / pitch / most - 0.01));
            return new Bins(low, width, Math.max(1, (int) Math.ceil((high - low) / width - 0.01)));
        }

        public double middle(int bin) {
            return low + (bin + 0.5) * width;
        }
    }

    private final Bins columns, rows;
    private final double columnsPerUnit, rowsPerUnit;
    private final long[] counts;

    public Histogram(double low, double high, int bins) {
        this(Bins.between(low, high, bins), new Bins(0, 1, 1));
    }

    public Histogram(Bins columns, Bins rows) {
        this.columns = columns;
        this.rows = rows;
        columnsPerUnit = 1 / columns.width;
        rowsPerUnit = 1 / rows.width;
        counts = new long[columns.count * rows.count];
    }

    /** Returns the histogram of some values, over their core and its flanks. */
    public static Histogram of(double[] values, int bins) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double from = Quantiles.of(sorted, 0.1), to = Quantiles.of(sorted, 0.9), flank = 1.5 * (to - from);
        var histogram = new Histogram(from - flank, to + flank, bins);
        Arrays.stream(values).forEach(value -> histogram.add(value, 0));
        return histogram;
    }

    /** Counts a value of one dimension. The outer bins take all beyond them, and NaN is passed over. */
    public void add(double value) {
        if (!Double.isNaN(value)) {
            counts[Math.max(0, Math.min(counts.length - 1, (int) ((value - columns.low) * columnsPerUnit)))]++;
        }
    }

    /** Counts a point, unless it falls outside. */
    public void add(double x, double y) {
        double column = (x - columns.low) * columnsPerUnit, row = (y - rows.low) * rowsPerUnit;
        if (column >= 0 && column < columns.count && row >= 0 && row < rows.count) {
            counts[((int) row) * columns.count + (int) column]++;
        }
    }

    public void add(Histogram other) {
        Arrays.setAll(counts, k -> counts[k] + other.counts[k]);
    }

    public long at(int column, int row) {
        return counts[row * columns.count + column];
    }

    public long total() {
        return Arrays.stream(counts).sum();
    }

    public Bins columns() {
        return columns;
    }

    public Bins rows() {
        return rows;
    }

    /** Returns the middle of the bin of one dimension that holds the median; NaN if all are empty. */
    public double median() {
        return Quantiles.weightedMedian(
                IntStream.range(0, counts.length).boxed().toList(), bin -> counts[bin], columns::middle);
    }

    /** Returns the counts of one dimension by their bins' middles, joined into about so many over the filled range. */
    public SortedMap<Double, Long> bars(int most) {
        int[] filled =
                IntStream.range(0, counts.length).filter(bin -> counts[bin] > 0).toArray();
        int joined = filled.length == 0 ? 1 : 1 + (filled[filled.length - 1] - filled[0]) / most;
        while (counts.length % joined != 0) {
            joined++;
        }
        var bars = new TreeMap<Double, Long>();
        for (int bin : filled) {
            bars.merge(columns.low + columns.width * (bin - bin % joined + joined / 2.0), counts[bin], Long::sum);
        }
        return bars;
    }
}
