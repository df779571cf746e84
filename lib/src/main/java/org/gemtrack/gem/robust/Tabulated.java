package org.gemtrack.gem.robust;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The two functions that every hit in a road needs, to one part in 10⁹ and several times faster than the JDK's. */
final class Tabulated {
    private static final int STEPS = 256, STEP_BITS = 8, MANTISSA_BITS = 52;

    /** Past the gate of any shape with up to five constraints. */
    private static final int LARGEST_SQUARE = 32;

    private static final double[] GAUSSIAN = table(LARGEST_SQUARE * 32, k -> Math.exp(-(k + 0.5) / 64));
    private static final double[] INVERSES = table(STEPS, k -> 1 / (1 + (k + 0.5) / STEPS));
    private static final double[] LOGS = table(STEPS, k -> Math.log1p((k + 0.5) / STEPS));
    private static final double LN_2 = Math.log(2);

    private Tabulated() {}

    private static double[] table(int size, IntToDoubleFunction value) {
        return IntStream.range(0, size).mapToDouble(value).toArray();
    }

    /** Returns exp(-square / 2), for a square from 0. */
    static double gaussian(double square) {
        if (!(square < LARGEST_SQUARE)) {
            return Math.exp(-square / 2);
        }
        int step = (int) (32 * square);
        double rest = (step + 0.5) * (1.0 / 64) - square / 2;
        return GAUSSIAN[step] * (1 + rest * (1 + rest * (0.5 + rest * (1.0 / 6))));
    }

    /** Returns the natural logarithm of a finite number from 1. */
    static double log(double value) {
        long bits = Double.doubleToRawLongBits(value);
        int step = (int) (bits >> (MANTISSA_BITS - STEP_BITS)) & (STEPS - 1);
        double mantissa = Double.longBitsToDouble((bits & ((1L << MANTISSA_BITS) - 1)) | Double.doubleToRawLongBits(1));
        double rest = mantissa * INVERSES[step] - 1;
        return Math.getExponent(value) * LN_2 + LOGS[step] + rest * (1 - rest * (0.5 - rest * (1.0 / 3)));
    }
}
