package org.gemtrack.jobs.reconstruct;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.output.TableWriter;
import org.gemtrack.refit.Tracked;

/** The tables that have rows for each event. */
final class EventTables {
    /** A table, and the rows that an event gives it. */
    private record Filled<T>(Table<T> table, Function<Reconstructed, List<T>> rows) {
        Open<T> open(Attempts attempts, int partition) throws IOException {
            return new Open<>(this, attempts.open(table, partition));
        }
    }

    private record Open<T>(Filled<T> table, TableWriter<T> writer) {
        void write(List<Reconstructed> events) throws IOException {
            var rows = new ArrayList<T>(events.size());
            events.forEach(event -> rows.addAll(table.rows.apply(event)));
            writer.write(rows);
        }
    }

    private final List<Filled<?>> tables = new ArrayList<>();

    /** Refuses a key column that has the name of another. */
    static void requireFreeNames(Layout layout, Settings settings) {
        Stream.of(EventRow.TABLE, TrackRow.chosen(layout.dimension(), settings))
                .forEach(table -> table.requireFree(layout.key()));
    }

    EventTables(Plan plan) {
        Layout layout = plan.layout();
        Settings settings = plan.settings();
        List<Key.Part> key = layout.key();
        tables.add(new Filled<>(EventRow.TABLE.keyed(key, EventRow::key), event -> List.of(event.row())));
        tables.add(new Filled<>(plan.tracks().keyed(key, TrackRow::key), Reconstructed::tracks));
        if (settings.vertexFinder() != null) {
            tables.add(new Filled<>(
                    VertexRow.table(layout.dimension()).keyed(key, VertexRow::key),
                    event -> event.row().vertexRows()));
        }
        if (settings.tables().contains(OptionalTable.HITS)) {
            tables.add(new Filled<>(HitRow.table(layout).keyed(key, EventRow::key), event -> List.of(event.row())));
        }
        Setup setup = plan.setup();
        if (setup != null && settings.tables().contains(OptionalTable.CROSSINGS)) {
            tables.add(new Filled<>(CrossingRow.table(setup.detector()).keyed(key, CrossingRow::key), event -> {
                Tracked tracked = event.tracked();
                return tracked == null ? List.of() : CrossingRow.of(event.row().key(), tracked);
            }));
        }
    }

    Writer open(Attempts attempts, int partition) throws IOException {
        var writer = new Writer();
        for (Filled<?> table : tables) {
            writer.open.add(table.open(attempts, partition));
        }
        return writer;
    }

    /** Writes one task's part of each. */
    static final class Writer implements Closeable {
        private final List<Open<?>> open = new ArrayList<>();

        void write(List<Reconstructed> events) throws IOException {
            for (Open<?> table : open) {
                table.write(events);
            }
        }

        List<Part> parts() {
            return open.stream().map(table -> table.writer.part()).toList();
        }

        @Override
        public void close() throws IOException {
            if (!open.isEmpty()) {
                try (TableWriter<?> unused = open.remove(0).writer) {
                    close();
                }
            }
        }
    }
}
