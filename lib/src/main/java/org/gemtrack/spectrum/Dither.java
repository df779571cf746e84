package org.gemtrack.spectrum;

import org.gemtrack.event.Key;
import org.jspecify.annotations.Nullable;

/**
 * Spreads each rounded energy evenly over its step. Otherwise some logarithmic bins would hold one more integer than
 * their neighbours. The amounts depend only on the event's key and the hit, so they are the same on every run.
 */
public final class Dither {
    private static final double[] STEPS_PER_UNIT = {1, 10, 100};

    private Dither() {}

    /** Returns the coarsest usual step of which all of an event's energies are multiples, or zero. */
    public static double step(double @Nullable [] energies) {
        for (int k = 0; energies != null && k < STEPS_PER_UNIT.length; k++) {
            double steps = STEPS_PER_UNIT[k];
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
    public static double amount(long eventHash, int hit) {
        return Key.mix(eventHash + hit) * 0x1p-64;
    }
}
