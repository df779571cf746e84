package org.gemtrack.stats;

import java.io.Serializable;
import org.hipparchus.distribution.continuous.BetaDistribution;

/**
 * The share of tracks that found a hit in a layer. Without a track it is NaN, as are its bounds.
 *
 * @param doubt the share of those tracks that the layer may never have had a chance to see
 */
public record Efficiency(long tests, long passes, double doubt) implements Serializable {
    private static final double TAIL = (1 - 0.6827) / 2;

    public double value() {
        return (double) passes / tests;
    }

    /** Returns the lower end of the 68.27% Clopper–Pearson interval. */
    public double low() {
        return passes == 0
                ? value()
                : new BetaDistribution(passes, tests - passes + 1).inverseCumulativeProbability(TAIL);
    }

    /** Returns the upper end of that interval, raised by the doubt. */
    public double high() {
        return passes == tests
                ? value()
                : Math.min(
                        1,
                        doubt
                                + new BetaDistribution(passes + 1, tests - passes)
                                        .inverseCumulativeProbability(1 - TAIL));
    }

    public Efficiency plus(Efficiency other) {
        return new Efficiency(tests + other.tests, passes + other.passes, Math.max(doubt, other.doubt));
    }

    /** Returns this with a further doubt, unless that is NaN. */
    public Efficiency doubted(double more) {
        return more > 0 ? new Efficiency(tests, passes, doubt + more) : this;
    }
}
