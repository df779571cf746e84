package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.tracking.TrackedEvent;

/** What some consecutive events of a run say of the alignment. The sums are integers, so periods add exactly. */
final class EventBlock implements Serializable {

    /** Pulls are cut off at this, so that a few tracks cannot fake a move, and summed in steps of this many to one. */
    private static final double LARGEST_PULL = 4, STEPS = 64;

    private static final int TESTED = 0, PASSED = 1, SUMS = 2, SQUARES = 4, EACH = 6;
    long first = Long.MAX_VALUE, last = Long.MIN_VALUE;

    /** Of the events that have clusters in three layers or more: their number, and those that have a track. */
    long events, tracked;

    private final long[] slots;

    EventBlock(int layers) {
        slots = new long[EACH * layers];
    }

    /** Takes the inverse of each slot's expected width of residuals, along its own x and y in turn. */
    void add(TrackedEvent event, double[] perWidth) {
        long number = event.readout().key().number();
        first = Math.min(first, number);
        last = Math.max(last, number);
        if (event.clusters().layers() >= 3) {
            events++;
            tracked += event.tracks().isEmpty() ? 0 : 1;
        }
        Crossings crossings = event.crossings();
        for (int k = 0; event.isClean() && k < crossings.size(); k++) {
            int at = EACH * crossings.slot(k);
            boolean passed = crossings.isTested(k) && crossings.cluster(k) >= 0;
            slots[at + TESTED] += crossings.isTested(k) ? 1 : 0;
            slots[at + PASSED] += passed ? 1 : 0;
            for (int axis = 0; passed && axis < 2; axis++) {
                double pull = crossings.localResidual(k, axis) * perWidth[2 * crossings.slot(k) + axis];
                pull = pull > LARGEST_PULL ? LARGEST_PULL : pull < -LARGEST_PULL ? -LARGEST_PULL : pull;
                long steps = (long) Math.rint(STEPS * pull);
                slots[at + SUMS + axis] += steps;
                slots[at + SQUARES + axis] += steps * steps;
            }
        }
    }

    EventBlock add(EventBlock other) {
        first = Math.min(first, other.first);
        last = Math.max(last, other.last);
        events += other.events;
        tracked += other.tracked;
        Arrays.setAll(slots, k -> slots[k] + other.slots[k]);
        return this;
    }

    long tested(int slot) {
        return slots[EACH * slot + TESTED];
    }

    long passed(int slot) {
        return slots[EACH * slot + PASSED];
    }

    double meanPull(int slot, int axis) {
        return slots[EACH * slot + SUMS + axis] / STEPS / passed(slot);
    }

    /** Returns the root mean square, which is no less than the spread, and at least a half. */
    double pullWidth(int slot, int axis) {
        return Math.max(0.5, Math.sqrt((double) slots[EACH * slot + SQUARES + axis] / passed(slot)) / STEPS);
    }
}
