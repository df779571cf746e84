package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import org.gemtrack.detector.Efficiency;
import org.gemtrack.detector.Side;

/** The tracks that tested a layer and those that found a hit, by the layer's side of them. They add exactly. */
@SuppressWarnings("EnumOrdinal") // A map would cost more than the test.
public final class Tests implements Serializable {
    private static final long serialVersionUID = 1;

    /** The outcomes are numbered from 0 to below this. */
    public static final int OUTCOMES = 2 * Side.values().length;

    private final long[] counts = new long[OUTCOMES];

    /** Returns the number of an outcome, which is odd for a pass. */
    public static int outcome(Side side, boolean passed) {
        return 2 * side.ordinal() + (passed ? 1 : 0);
    }

    public void add(int outcome, long count) {
        counts[outcome] += count;
    }

    public Tests plus(Tests other) {
        return with(other, 1);
    }

    public Tests minus(Tests other) {
        return with(other, -1);
    }

    private Tests with(Tests other, int sign) {
        var result = new Tests();
        Arrays.setAll(result.counts, outcome -> counts[outcome] + sign * other.counts[outcome]);
        return result;
    }

    Efficiency on(Side side) {
        long passes = counts[outcome(side, true)];
        return new Efficiency(passes + counts[outcome(side, false)], passes, 0);
    }

    public long size() {
        return Arrays.stream(counts).sum();
    }
}
