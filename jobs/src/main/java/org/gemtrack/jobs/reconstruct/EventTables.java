package org.gemtrack.jobs.reconstruct;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.output.TableWriter;
import org.jspecify.annotations.Nullable;

/** The tables that have rows for each event. Making them checks that no key column has the name of another. */
final class EventTables {
    private final Table<EventRow> events;
    private final Table<TrackRow> tracks;
    private final @Nullable Table<VertexRow> vertices;

    EventTables(Layout layout, Settings settings) {
        events = EventRow.TABLE.keyed(layout.key(), EventRow::key);
        tracks = TrackRow.table(layout.dimension(), settings.magnet()).keyed(layout.key(), TrackRow::key);
        vertices = settings.vertexFinder() == null
                ? null
                : VertexRow.table(layout.dimension()).keyed(layout.key(), VertexRow::key);
    }

    Writer open(Attempts attempts, int partition) throws IOException {
        return new Writer(attempts, partition);
    }

    /** Writes one task's part of each. */
    final class Writer implements Closeable {
        private final TableWriter<EventRow> eventRows;
        private final TableWriter<TrackRow> trackRows;
        private final @Nullable TableWriter<VertexRow> vertexRows;

        private Writer(Attempts attempts, int partition) throws IOException {
            eventRows = attempts.open(events, partition);
            trackRows = attempts.open(tracks, partition);
            vertexRows = vertices == null ? null : attempts.open(vertices, partition);
        }

        void write(EventRow event, List<TrackRow> itsTracks) throws IOException {
            eventRows.write(event);
            for (TrackRow track : itsTracks) {
                trackRows.write(track);
            }
            if (vertexRows != null) {
                for (VertexRow vertex : event.vertexRows()) {
                    vertexRows.write(vertex);
                }
            }
        }

        List<Part> parts() {
            return Stream.of(eventRows, trackRows, vertexRows)
                    .filter(Objects::nonNull)
                    .map(TableWriter::part)
                    .toList();
        }

        @Override
        public void close() throws IOException {
            try (eventRows;
                    trackRows) {
                if (vertexRows != null) {
                    vertexRows.close();
                }
            }
        }
    }
}
