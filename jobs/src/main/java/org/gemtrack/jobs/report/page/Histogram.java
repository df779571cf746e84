package org.gemtrack.jobs.report.page;

import java.io.Serializable;
import java.util.Arrays;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Counts in fine, equal bins, so that a range which suits the data can be chosen once they are all in. */
public final class Histogram implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int MOST_BARS = 90;

    private final double low;
    private final double width;
    private final long[] counts;

    public Histogram(double low, double high, int bins) {
        this.low = low;
        width = (high - low) / bins;
        counts = new long[bins];
    }

    /** Passes over NaN. */
    public void add(double value) {
        if (!Double.isNaN(value)) {
            counts[Math.max(0, Math.min(counts.length - 1, (int) ((value - low) / width)))]++;
        }
    }

    public void add(Histogram other) {
        Arrays.setAll(counts, bin -> counts[bin] + other.counts[bin]);
    }

    /** Returns the counts by the middles of a few wider bins, over the range that has any. */
    public SortedMap<Double, Long> bars() {
        int[] filled =
                IntStream.range(0, counts.length).filter(bin -> counts[bin] > 0).toArray();
        var bars = new TreeMap<Double, Long>();
        int joined = filled.length == 0 ? 1 : 1 + (filled[filled.length - 1] - filled[0]) / MOST_BARS;
        while (counts.length % joined != 0) {
            joined++;
        }
        for (int bin : filled) {
            bars.merge(low + width * (bin - bin % joined + joined / 2.0), counts[bin], Long::sum);
        }
        return bars;
    }
}
