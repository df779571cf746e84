package org.gemtrack.stats;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The even steps on which the values of one coordinate lie, as those of pixels and pads do.
 *
 * @param step the pitch that suits most gaps between distinct values; zero if there is no gap
 * @param gaps the number of those gaps
 * @param oddGaps how many of them are no multiple of the step, as those between chips or wafers are not
 * @param values the number of values, with their repeats
 */
public record Lattice(double step, int gaps, int oddGaps, int values) {
    /** A gap is a multiple of the step if it is within this share of a step from one. */
    private static final double TOLERANCE = 0.1;

    /** Values that differ by less than this share of their size are one, rounded to single precision. */
    private static final double ROUNDING = 1e-6;

    public static Lattice of(double[] ascending) {
        double noise = ascending.length == 0
                ? 0
                : ROUNDING * Math.max(Math.abs(ascending[0]), Math.abs(ascending[ascending.length - 1]));
        double[] gaps = IntStream.range(1, ascending.length)
                .mapToDouble(k -> ascending[k] - ascending[k - 1])
                .filter(gap -> gap > noise)
                .sorted()
                .toArray();
        // Wide gaps skip pixels and the very least may be strays, so the first guess is among the narrow ones.
        double least = Quantiles.of(gaps, 0.1);
        double guess = Quantiles.median(Arrays.stream(gaps).filter(gap -> gap >= least && gap < 1.3 * least));
        double length = 0, steps = 0;
        int odd = 0;
        for (double gap : gaps) {
            double multiple = Math.rint(gap / guess);
            if (multiple > 0 && Math.abs(gap / guess - multiple) < TOLERANCE) {
                length += gap;
                steps += multiple;
            } else {
                odd++;
            }
        }
        return new Lattice(steps == 0 ? 0 : length / steps, gaps.length, odd, ascending.length);
    }

    /** Tells whether values repeat, as they do on a lattice unless it is fine and they are few. */
    public boolean repeats() {
        return gaps < 0.75 * values;
    }

    /** Tells whether nearly all gaps are multiples of the step, and are too many or too often repeated to be so by chance. */
    public boolean isRegular() {
        return gaps >= 2 && (gaps >= 20 || values >= 4 * gaps) && oddGaps <= Math.max(1, gaps / 10);
    }
}
