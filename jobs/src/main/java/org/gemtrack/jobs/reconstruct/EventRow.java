package org.gemtrack.jobs.reconstruct;

import java.util.List;
import java.util.Objects;
import org.gemtrack.fit.Result;
import org.gemtrack.fit.Track;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code events/}.
 *
 * @param result null if the event was refused
 */
record EventRow(RawEvent event, @Nullable Result result) {
    static final Table<EventRow> TABLE = new Table<>(
            "events",
            List.of(
                    Column.of("status", Kind.STRING, row -> row.outcome().label()),
                    Column.of("reason", Kind.STRING, EventRow::reason),
                    Column.of("n_hits", Kind.INT, row -> row.event.size() < 0 ? null : row.event.size()),
                    Column.of("n_tracks", Kind.INT, row -> row.tracks().size()),
                    Column.of("n_noise", Kind.INT, row -> row.result == null ? null : row.result.noise()),
                    Column.of("n_skipped", Kind.INT, row -> row.result == null ? null : row.result.skipped()),
                    Column.of("topology", Kind.STRING, row -> null)));

    Outcome outcome() {
        if (result != null) {
            return Outcome.of(result.status());
        }
        return Objects.requireNonNull(event.refusal()).tooLarge() ? Outcome.TOO_LARGE : Outcome.INVALID;
    }

    List<Track> tracks() {
        return result == null ? List.of() : result.tracks();
    }

    private @Nullable String reason() {
        RawEvent.Refusal refusal = event.refusal();
        return refusal == null ? null : refusal.reason();
    }
}
