package org.gemtrack.calibration;

/**
 * Spreads each rounded energy evenly over its step. Otherwise some logarithmic bins would hold one more integer than
 * their neighbours. The amounts depend only on the event's key and the hit, so they are the same on every run.
 */
final class Dither {
    private static final double[] STEPS_PER_UNIT = {1, 10, 100};

    private Dither() {}

    /** Returns the coarsest usual step of which all of an event's energies are multiples, or zero. */
    static double step(double[] energies) {
        for (double steps : STEPS_PER_UNIT) {
            boolean rounded = true;
            for (int hit = 0; hit < energies.length && rounded; hit++) {
                double scaled = energies[hit] * steps;
                // Single precision is off by this much.
                rounded = !(Math.abs(scaled - Math.rint(scaled)) > 2e-7 * Math.abs(scaled));
            }
            if (rounded) {
                return 1 / steps;
            }
        }
        return 0;
    }

    /** Returns a fraction of a step, from -1/2 to 1/2. */
    static double amount(long eventHash, int hit) {
        // The finaliser of SplitMix64.
        long z = eventHash + hit + 0x9e3779b97f4a7c15L;
        z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
        z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
        return (z ^ (z >>> 31)) * 0x1p-64;
    }
}
