package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A histogram of one or two dimensions, with equal bins. What falls outside is not counted. */
public final class Counts implements Serializable {
    private static final long serialVersionUID = 1;

    private final Pair low, bin;
    private final int columns, rows;
    private final long[] counts;

    public Counts(Pair low, Pair bin, int columns, int rows) {
        this.low = low;
        this.bin = bin;
        this.columns = columns;
        this.rows = rows;
        counts = new long[columns * rows];
    }

    /** Returns an empty one over a face, with at most so many bins along an axis and whole pixels in each. */
    public static Counts over(Face face, int most) {
        var bin = new Pair(
                bin(face.size().u(), face.pitch().u(), most),
                bin(face.size().v(), face.pitch().v(), most));
        return new Counts(
                face.low(),
                bin,
                bins(face.size().u(), bin.u()),
                bins(face.size().v(), bin.v()));
    }

    /** Returns the histogram of some values, over their core and its flanks. */
    public static Counts of(double[] values, int bins) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        double from = Sorted.quantile(sorted, 0.1), to = Sorted.quantile(sorted, 0.9), flank = 1.5 * (to - from);
        var counts = new Counts(new Pair(from - flank, 0), new Pair(bin(to - from + 2 * flank, 0, bins), 1), bins, 1);
        Arrays.stream(values).forEach(value -> counts.add(value, 0));
        return counts;
    }

    /** Returns the histogram of some points, with the same range on both axes and no bin narrower than a pitch. */
    public static Counts of(double[] us, double[] vs, int most, double pitch) {
        double[] sorted = DoubleStream.concat(Arrays.stream(us), Arrays.stream(vs))
                .sorted()
                .toArray();
        double from = Sorted.quantile(sorted, 0.002) - pitch / 2, to = Sorted.quantile(sorted, 0.998) + pitch / 2;
        Counts counts =
                over(new Face(0, Pair.ZERO, new Pair(pitch, pitch), new Pair(from, from), new Pair(to, to)), most);
        IntStream.range(0, us.length).forEach(k -> counts.add(us[k], vs[k]));
        return counts;
    }

    private static double bin(double size, double pitch, int most) {
        if (!(size > 0)) {
            return 1;
        }
        return pitch > 0 ? pitch * Math.ceil(size / pitch / most - 0.01) : size / most;
    }

    private static int bins(double size, double bin) {
        return Math.max(1, (int) Math.ceil(size / bin - 0.01));
    }

    public void add(double u, double v) {
        double column = (u - low.u()) / bin.u(), row = (v - low.v()) / bin.v();
        if (column >= 0 && column < columns && row >= 0 && row < rows) {
            counts[((int) row) * columns + (int) column]++;
        }
    }

    /** Adds another with the same bins. */
    public void add(Counts other) {
        Arrays.setAll(counts, k -> counts[k] + other.counts[k]);
    }

    public long at(int column, int row) {
        return counts[row * columns + column];
    }

    public long total() {
        return Arrays.stream(counts).sum();
    }

    public Pair low() {
        return low;
    }

    public Pair bin() {
        return bin;
    }

    public int columns() {
        return columns;
    }

    public int rows() {
        return rows;
    }
}
