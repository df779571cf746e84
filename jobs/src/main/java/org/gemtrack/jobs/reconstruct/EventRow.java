package org.gemtrack.jobs.reconstruct;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.gemtrack.calibration.Energies;
import org.gemtrack.fit.Track;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.vertex.Vertex;
import org.gemtrack.vertex.Vertices;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code events/}.
 *
 * @param size negative if the event has no list of hits
 * @param findings null if it was refused
 */
public record EventRow(
        Key key,
        int size,
        RawEvent.@Nullable Refusal refusal,
        @Nullable Findings findings) implements Serializable {
    public static final Table<EventRow> TABLE = new Table<>(
            "events",
            List.of(
                    Column.of("status", Kind.STRING, row -> row.outcome().label()),
                    Column.of("reason", Kind.STRING, row -> row.refusal == null ? null : row.refusal.reason()),
                    Column.of("n_hits", Kind.INT, row -> row.size < 0 ? null : row.size),
                    Column.of("n_tracks", Kind.INT, row -> row.tracks().size()),
                    Column.of(
                            "n_noise",
                            Kind.INT,
                            row -> row.findings == null
                                    ? null
                                    : row.findings.result().noise()),
                    Column.of(
                            "n_skipped",
                            Kind.INT,
                            row -> row.findings == null
                                    ? null
                                    : row.findings.result().skipped()),
                    Column.of(
                            "topology",
                            Kind.STRING,
                            row -> row.vertices()
                                    .map(all -> Column.label(all.topology()))
                                    .orElse(null)),
                    Column.of(
                            "n_particles",
                            Kind.INT,
                            row -> row.vertices().map(Vertices::particleCount).orElse(null)),
                    Column.real(
                            "opening_angle",
                            row -> row.vertices()
                                    .flatMap(Vertices::primary)
                                    .map(Vertex::openingAngle)
                                    .orElse(Double.NaN)),
                    Column.of("shower", Kind.BOOLEAN, row -> row.findings == null ? null : row.findings.shower()),
                    Column.real("mips", row -> row.energies().map(Energies::sum).orElse(Double.NaN)),
                    Column.of(
                            "n_uncalibrated",
                            Kind.INT,
                            row -> row.energies().map(Energies::uncalibrated).orElse(null))));

    public Outcome outcome() {
        if (findings != null) {
            return Outcome.of(findings.result().status());
        }
        return Objects.requireNonNull(refusal).tooLarge() ? Outcome.TOO_LARGE : Outcome.INVALID;
    }

    public List<Track> tracks() {
        return findings == null ? List.of() : findings.result().tracks();
    }

    public Optional<Vertices> vertices() {
        return Optional.ofNullable(findings == null ? null : findings.vertices());
    }

    Optional<Energies> energies() {
        return Optional.ofNullable(findings == null ? null : findings.energies());
    }

    /** Takes the layers' unit normal, for the path factor. */
    public List<TrackRow> trackRows(double[] normal) {
        var rows = new ArrayList<TrackRow>(tracks().size());
        Vertices vertices = findings == null ? null : findings.vertices();
        Energies energies = findings == null ? null : findings.energies();
        for (Track track : tracks()) {
            rows.add(new TrackRow(
                    key,
                    rows.size(),
                    vertices == null ? null : vertices.particles().get(rows.size()),
                    track,
                    normal,
                    energies == null ? Double.NaN : energies.tracks()[rows.size()]));
        }
        return rows;
    }

    public List<VertexRow> vertexRows() {
        var rows = new ArrayList<VertexRow>();
        vertices().ifPresent(found -> found.all().forEach(vertex -> rows.add(new VertexRow(key, rows.size(), vertex))));
        return rows;
    }
}
