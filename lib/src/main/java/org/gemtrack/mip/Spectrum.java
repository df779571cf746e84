package org.gemtrack.mip;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A histogram of energies in fixed logarithmic bins, 32 to a factor of two. So it suits any unit, and any two add
 * exactly. Bin 0 starts at an energy of 1.
 */
public final class Spectrum implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int BINS_PER_OCTAVE = 32;
    private static final int FARTHEST_BIN = 80 * BINS_PER_OCTAVE;

    /** The edges from 1 to 2, which every other octave repeats. */
    private static final double[] EDGES = IntStream.rangeClosed(0, BINS_PER_OCTAVE)
            .mapToDouble(bin -> Math.pow(2, (double) bin / BINS_PER_OCTAVE))
            .toArray();

    /** The bin in which each 64th of that octave starts. Those are narrower than any bin, so this spares a logarithm for each entry. */
    private static final int[] STARTS = IntStream.range(0, 64)
            .map(step -> (int) Arrays.stream(EDGES)
                            .filter(edge -> edge <= 1 + step / 64.0)
                            .count()
                    - 1)
            .toArray();

    private int first;
    private long[] counts = {};

    /** Returns the lower edge of a bin. */
    public static double edge(int bin) {
        return Math.scalb(EDGES[Math.floorMod(bin, BINS_PER_OCTAVE)], Math.floorDiv(bin, BINS_PER_OCTAVE));
    }

    /** Returns the bin of a positive energy. Those beyond 2 to the power of ±80 share the outermost. */
    public static int bin(double energy) {
        if (!(energy > 0)) {
            throw new IllegalArgumentException("a spectrum holds positive energies, not " + energy);
        }
        long bits = Double.doubleToRawLongBits(energy), mantissa = bits & ((1L << 52) - 1);
        int start = STARTS[(int) (mantissa >> 46)];
        int bin =
                start + (Double.longBitsToDouble(mantissa | Double.doubleToRawLongBits(1)) < EDGES[start + 1] ? 0 : 1);
        return Math.max(-FARTHEST_BIN, Math.min(FARTHEST_BIN, BINS_PER_OCTAVE * Math.getExponent(energy) + bin));
    }

    public void add(int bin, long count) {
        if (bin < first || bin >= first + counts.length) {
            widen(bin);
        }
        counts[bin - first] += count;
    }

    public void add(Spectrum other) {
        for (int bin : other.bins()) {
            add(bin, other.count(bin));
        }
    }

    private void widen(int bin) {
        if (bin < -FARTHEST_BIN || bin > FARTHEST_BIN) {
            throw new IllegalArgumentException("there is no bin " + bin);
        }
        int from = counts.length == 0 || bin < first ? bin - BINS_PER_OCTAVE / 2 : first;
        int to = counts.length == 0 || bin >= first ? bin + BINS_PER_OCTAVE : first + counts.length;
        var wider = new long[to - from];
        System.arraycopy(counts, 0, wider, counts.length == 0 ? 0 : first - from, counts.length);
        first = from;
        counts = wider;
    }

    /** Returns the bins that hold anything, ascending. */
    public int[] bins() {
        var bins = new int[counts.length];
        int filled = 0;
        for (int k = 0; k < counts.length; k++) {
            bins[filled] = first + k;
            filled += counts[k] > 0 ? 1 : 0;
        }
        return Arrays.copyOf(bins, filled);
    }

    public long count(int bin) {
        return bin < first || bin >= first + counts.length ? 0 : counts[bin - first];
    }

    public long entries() {
        long sum = 0;
        for (long count : counts) {
            sum += count;
        }
        return sum;
    }

    /** Returns the entries from one bin to before another. */
    Spectrum between(int from, int to) {
        var part = new Spectrum();
        part.first = Math.max(first, Math.min(from, first + counts.length));
        int end = Math.max(part.first, Math.min(to, first + counts.length));
        part.counts = Arrays.copyOfRange(counts, part.first - first, end - first);
        return part;
    }

    /** Returns the energies below which lie 0, 1, 2 and so on of so many equal shares of the entries. */
    double[] quantiles(int shares) {
        var quantiles = new double[shares];
        double step = (double) entries() / shares, below = 0;
        for (int i = 0, next = 0; i < counts.length; below += counts[i++]) {
            for (; next < shares && next * step < below + counts[i]; next++) {
                quantiles[next] = Math.pow(2, (first + i + (next * step - below) / counts[i]) / BINS_PER_OCTAVE);
            }
        }
        return quantiles;
    }
}
