package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.fit.Result;
import org.gemtrack.jobs.output.Part;

/** What some tasks did. Summaries add exactly, in any order, and do not grow with the events. */
public final class Summary implements Serializable {
    private static final long serialVersionUID = 1;

    private final Map<Outcome, long[]> outcomes = new EnumMap<>(Outcome.class);
    private final List<Part> parts = new ArrayList<>();
    private long tracks;
    private long skippedHits;

    void add(EventRow row) {
        count(row.outcome())[0]++;
        Result result = row.result();
        if (result != null) {
            tracks += result.tracks().size();
            skippedHits += result.skipped();
        }
    }

    Summary add(Summary other) {
        other.outcomes.forEach((outcome, count) -> count(outcome)[0] += count[0]);
        parts.addAll(other.parts);
        tracks += other.tracks;
        skippedHits += other.skippedHits;
        return this;
    }

    List<Part> parts() {
        return parts;
    }

    public long events() {
        return outcomes.values().stream().mapToLong(count -> count[0]).sum();
    }

    public long tracks() {
        return tracks;
    }

    public long skippedHits() {
        return skippedHits;
    }

    /** Returns the number of events of each status. */
    public Map<String, Long> statuses() {
        var statuses = new LinkedHashMap<String, Long>();
        for (Outcome outcome : Outcome.values()) {
            statuses.put(outcome.label(), count(outcome)[0]);
        }
        return statuses;
    }

    private long[] count(Outcome outcome) {
        return outcomes.computeIfAbsent(outcome, unused -> new long[1]);
    }
}
