package org.gemtrack.stats;

import org.hipparchus.special.Erf;

/**
 * When a test on counts or sums is believed. Every such test has one probability of a false alarm, which is shared among
 * all the places where it looks, and its threshold follows from that.
 */
public final class FalseAlarm {
    public static final double PROBABILITY = 1e-4;

    private FalseAlarm() {}

    /** Returns the standard deviations, to either side, that chance exceeds so rarely in any of some trials. */
    public static double sigmas(double trials) {
        return Math.sqrt(2) * Erf.erfcInv(PROBABILITY / trials);
    }

    /** Returns the same as a gain in χ², for one more parameter. */
    public static double chi2(double trials) {
        return Math.pow(sigmas(trials), 2);
    }
}
