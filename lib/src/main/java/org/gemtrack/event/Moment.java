package org.gemtrack.event;

import java.io.Serializable;

/** A place in the order of an input's events: a run, and an event's number in it. */
public record Moment(Key run, long event) implements Serializable, Comparable<Moment> {
    public static Moment of(Readout event) {
        return new Moment(event.run(), event.key().number());
    }

    public static Moment startOf(Key run) {
        return new Moment(run, Long.MIN_VALUE);
    }

    public static Moment endOf(Key run) {
        return new Moment(run, Long.MAX_VALUE);
    }

    /** Tells whether it is the start or the end of its run, whatever events that has. */
    public boolean isEdge() {
        return event == Long.MIN_VALUE || event == Long.MAX_VALUE;
    }

    /** Returns the moment so many numbers later. An edge stays. */
    public Moment plus(int numbers) {
        return isEdge() ? this : new Moment(run, event + numbers);
    }

    public boolean isAfter(Moment other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(Moment other) {
        int order = run.compareTo(other.run);
        return order != 0 ? order : Long.compare(event, other.event);
    }
}
