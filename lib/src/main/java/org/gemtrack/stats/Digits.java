package org.gemtrack.stats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Rounds learned values to the digits that mean something, so that their text holds them exactly. */
public final class Digits {
    private Digits() {}

    public static double significant(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(new MathContext(digits)).doubleValue()
                : value;
    }

    /** Drops only what a change of unit adds. */
    public static double exact(double value) {
        return significant(value, 14);
    }

    /** Rounds to the greatest power of ten that is no more than some step, unless that is zero or NaN. */
    public static double toStep(double value, double step) {
        return step > 0
                ? BigDecimal.valueOf(value)
                        .setScale(-(int) Math.floor(Math.log10(step)), RoundingMode.HALF_EVEN)
                        .doubleValue()
                : value;
    }
}
