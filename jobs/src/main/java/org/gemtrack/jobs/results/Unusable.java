package org.gemtrack.jobs.results;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.tables.Outcome;
import org.gemtrack.tracking.TrackedEvent;

/** Why events could not be fitted. It adds in any order, and does not grow with the events. */
public final class Unusable implements Serializable {

    /** By a reason without its numbers: how many events have it, and the first of its wordings. */
    private final SortedMap<String, Reason> reasons = new TreeMap<>();

    private record Reason(long events, String example) implements Serializable {
        Reason plus(Reason other) {
            return new Reason(events + other.events, example.compareTo(other.example) < 0 ? example : other.example);
        }
    }

    void add(EventRow row) {
        RawEvent.Refusal refusal = row.refusal();
        TrackedEvent tracked = row.tracked();
        if (refusal != null) {
            reasons.merge(
                    refusal.reason().replaceAll("-?\\d[-\\d.E]*", ""), new Reason(1, refusal.reason()), Reason::plus);
        } else if (tracked != null && (row.outcome() == Outcome.EMPTY || row.outcome() == Outcome.TOO_FEW_HITS)) {
            String reason = row.size() == 0
                    ? "it has no hits"
                    : 2 * tracked.result().skipped() > row.size()
                            ? "most of its hits are masked, fail input.select-hits, or lack a coordinate or a layer"
                            : "it has fewer hits than fit.min-hits; if its hits are in several rows, check input.key";
            reasons.merge(reason, new Reason(1, reason), Reason::plus);
        }
    }

    void add(Unusable other) {
        other.reasons.forEach((kind, reason) -> reasons.merge(kind, reason, Reason::plus));
    }

    /** Returns what to say first, if none of so many events was usable. */
    public Optional<String> ofAll(long events) {
        if (reasons.values().stream().mapToLong(Reason::events).sum() < events) {
            return Optional.empty();
        }
        return reasons.values().stream()
                .max(Comparator.comparingLong(Reason::events))
                .map(reason -> String.format(
                        Locale.ROOT,
                        "No event is usable. The commonest reason, in %,d of %,d: %s.",
                        reason.events,
                        events,
                        reason.example));
    }
}
