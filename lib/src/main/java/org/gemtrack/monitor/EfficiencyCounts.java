package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;
import org.gemtrack.stats.Efficiency;
import org.gemtrack.tracking.TrackSide;

/** The tracks that tested a layer and those that found a hit, by the layer's side of them. They add exactly. */
@SuppressWarnings("EnumOrdinal") // A map would cost more than the test.
public final class EfficiencyCounts implements Serializable {

    /** The outcomes are numbered from 0 to below this. */
    public static final int OUTCOMES = 2 * TrackSide.values().length;

    private final long[] counts = new long[OUTCOMES];

    /** Returns the number of an outcome, which is odd for a pass. */
    public static int outcome(TrackSide side, boolean passed) {
        return 2 * side.ordinal() + (passed ? 1 : 0);
    }

    public void add(int outcome, long count) {
        counts[outcome] += count;
    }

    public EfficiencyCounts plus(EfficiencyCounts other) {
        return with(other, 1);
    }

    public EfficiencyCounts minus(EfficiencyCounts other) {
        return with(other, -1);
    }

    private EfficiencyCounts with(EfficiencyCounts other, int sign) {
        var result = new EfficiencyCounts();
        Arrays.setAll(result.counts, outcome -> counts[outcome] + sign * other.counts[outcome]);
        return result;
    }

    Efficiency on(TrackSide side) {
        long passes = counts[outcome(side, true)];
        return new Efficiency(passes + counts[outcome(side, false)], passes, 0);
    }

    /** Returns the efficiency on all sides together, as if no particle stopped. */
    public Efficiency plain() {
        return Stream.of(TrackSide.values())
                .filter(side -> side != TrackSide.ASTRAY)
                .map(this::on)
                .reduce(Efficiency::plus)
                .orElseThrow();
    }

    public long size() {
        return Arrays.stream(counts).sum();
    }
}
