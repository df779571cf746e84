package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.gemtrack.calibration.Energies;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.vertex.Vertex;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code events/}, with the rows of its tracks.
 *
 *
 * @param tracked null if it was refused
 * @param energies null without constants
 */
public record EventRow(
        RawEvent raw,
        @Nullable TrackedEvent tracked,
        @Nullable Energies energies,
        List<TrackRow> tracks) {
    public static final Table<EventRow> TABLE = new Table<EventRow>("events")
            .text("status", row -> row.outcome().label())
            .text(
                    "reason",
                    row -> Optional.ofNullable(row.refusal())
                            .map(RawEvent.Refusal::reason)
                            .orElse(null))
            .whole("n_hits", row -> row.size() < 0 ? null : row.size())
            .whole("n_tracks", row -> row.tracks.size())
            .whole("n_noise", ofTracked(event -> event.result().noise()))
            .whole("n_skipped", ofTracked(event -> event.result().skipped()))
            .text("topology", ofVertices(all -> Column.label(all.topology())))
            .whole("n_particles", ofVertices(Vertices::particleCount))
            .add("opening_angle", Kind.DOUBLE, ofVertices(EventRow::opening))
            .flag("shower", ofTracked(TrackedEvent::shower))
            .real("mips", row -> row.energies == null ? Double.NaN : row.energies.sum())
            .whole("n_uncalibrated", row -> row.energies == null ? null : row.energies.uncalibrated());

    /** Returns the table, with each event's time if that is known and is not its key. */
    static Table<EventRow> table(Layout layout) {
        Kind time = layout.time();
        return time == null || layout.stream()
                ? TABLE
                : new Table<>(TABLE.name(), new ArrayList<>(TABLE.columns()))
                        .add(Layout.EVENT_TIME, time, row -> row.raw.time());
    }

    public static EventRow refused(RawEvent raw) {
        return new EventRow(raw, null, null, List.of());
    }

    public Key key() {
        return raw.key();
    }

    /** Returns a negative number if the event has no list of hits. */
    public int size() {
        return raw.size();
    }

    public RawEvent.@Nullable Refusal refusal() {
        return raw.refusal();
    }

    public static EventRow of(RawEvent raw, TrackedEvent event, @Nullable Energies energies) {
        var tracks = new ArrayList<TrackRow>(event.tracks().size());
        for (int t = 0; t < event.tracks().size(); t++) {
            tracks.add(new TrackRow(event, t, energies == null ? Double.NaN : energies.tracks()[t]));
        }
        return new EventRow(raw, event, energies, tracks);
    }

    /** Returns a column's getter that gives null for an event that was refused. */
    static Function<EventRow, @Nullable Object> ofTracked(Function<TrackedEvent, @Nullable Object> value) {
        return row -> row.tracked == null ? null : value.apply(row.tracked);
    }

    private static Function<EventRow, @Nullable Object> ofVertices(Function<Vertices, @Nullable Object> value) {
        return ofTracked(event -> event.vertices() == null ? null : value.apply(event.vertices()));
    }

    private static @Nullable Double opening(Vertices vertices) {
        return vertices.primary()
                .map(Vertex::openingAngle)
                .filter(Double::isFinite)
                .orElse(null);
    }

    public Outcome outcome() {
        if (tracked != null) {
            return Outcome.valueOf(tracked.result().status().name());
        }
        return Objects.requireNonNull(refusal()).tooLarge() ? Outcome.TOO_LARGE : Outcome.INVALID;
    }

    public List<Vertex> vertices() {
        Vertices found = tracked == null ? null : tracked.vertices();
        return found == null ? List.of() : found.all();
    }

    public List<VertexRow> vertexRows() {
        var rows = new ArrayList<VertexRow>();
        vertices().forEach(vertex -> rows.add(new VertexRow(key(), rows.size(), vertex)));
        return rows;
    }
}
