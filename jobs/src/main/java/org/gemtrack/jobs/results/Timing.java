package org.gemtrack.jobs.results;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.gemtrack.jobs.output.Column;

/** Where a job's time went. The clock is read once for each step of a batch of events, which costs next to nothing. */
public final class Timing implements Serializable {

    /** In the order of the job. Those of the tasks are summed over all cores. */
    public enum Step {
        PREPARING,
        READING,
        TRACKING,
        WRITING,
        MEASURING,
        CALIBRATING
    }

    private final Map<Step, Long> nanoseconds = new EnumMap<>(Step.class);
    private long last = System.nanoTime();

    /** Gives a step the time since the last one ended. */
    public void ended(Step step) {
        long now = System.nanoTime();
        nanoseconds.merge(step, now - last, Long::sum);
        last = now;
    }

    public void add(Timing other) {
        other.nanoseconds.forEach((step, time) -> nanoseconds.merge(step, time, Long::sum));
    }

    public Map<String, Double> seconds() {
        var seconds = new LinkedHashMap<String, Double>();
        nanoseconds.forEach((step, time) -> seconds.put(Column.label(step), Math.rint(time / 1e6) / 1e3));
        return seconds;
    }
}
