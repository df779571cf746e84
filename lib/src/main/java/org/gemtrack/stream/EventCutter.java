package org.gemtrack.stream;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * Where a stream is cut into events: at every gap, and where the rate leaves none, at the widest step in each cell of time. Each
 * cut depends only on the hits within a margin of it, so frames of the stream can be cut apart from each other. Times are
 * whole ticks, with the layers' delays taken out.
 *
 * @param gap a longer step between two hits parts their events
 */
public record EventCutter(long gap) implements Serializable {
    /** A cell is so many gaps long, and a frame so many cells. No event is longer than two cells. */
    private static final long CELL = 32, FRAME = 512;

    /** Takes the gap and the length of a tick in one unit. Under a tick, each tick's hits are an event. */
    public static EventCutter of(double gap, double tick) {
        return new EventCutter((long) Math.floor(gap / tick + 1e-9));
    }

    public long frame() {
        return FRAME * cell();
    }

    /** Returns how far to each side of a frame its cuts can depend on. */
    public long margin() {
        return 3 * cell();
    }

    private long cell() {
        return CELL * Math.max(1, gap);
    }

    /** Takes some ascending times with a gap at each end and none between. Returns the indices at which they are cut all the same. */
    public int[] forcedCuts(long[] times, int count) {
        if (count < 2 || times[count - 1] - times[0] < cell()) {
            return new int[0];
        }
        IntStream.Builder cuts = IntStream.builder();
        for (int k = 1; k < count; ) {
            long cell = Math.floorDiv(times[k], cell());
            int widest = k;
            for (; k < count && Math.floorDiv(times[k], cell()) == cell; k++) {
                widest = times[k] - times[k - 1] > times[widest] - times[widest - 1] ? k : widest;
            }
            if (cell > Math.floorDiv(times[0], cell()) && k < count) {
                cuts.add(widest);
            }
        }
        return cuts.build().toArray();
    }
}
