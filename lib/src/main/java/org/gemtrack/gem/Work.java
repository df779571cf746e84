package org.gemtrack.gem;

import java.util.function.IntConsumer;

/** Counts the distances that a search computes. That bounds it alike on any machine, as a clock would not. */
public final class Work {
    /** A smaller event may take as much work as one of so many hits. */
    private static final int LEAST_HITS = 10_000;

    /** About a tenth of a second's worth. */
    private static final long BETWEEN_REPORTS = 10_000_000;

    /** Told how many hits the search has passed, now and then. */
    public IntConsumer listener = hits -> {};

    private double bound;
    private long done, reported;

    public void start(int hits, double perHit) {
        bound = perHit * Math.max(LEAST_HITS, hits);
        done = reported = 0;
    }

    public void add(long distances) {
        done += distances;
    }

    public boolean isSpent() {
        return done > bound;
    }

    public void reach(int hit) {
        if (done > reported + BETWEEN_REPORTS) {
            reported = done;
            listener.accept(hit);
        }
    }
}
