package org.gemtrack.jobs.tables;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.output.TableWriter;

/** The tables that have rows for each event. */
public final class EventTables {
    /** A table, and the rows that an event gives it. */
    private record Filled<T>(Table<T> table, Function<EventRow, List<T>> rows) {
        Open<T> open(Attempts attempts, int partition) throws IOException {
            return new Open<>(rows, attempts.open(table, partition));
        }
    }

    private record Open<T>(Function<EventRow, List<T>> rows, TableWriter<T> writer) {
        void write(List<EventRow> events) throws IOException {
            var all = new ArrayList<T>(events.size());
            events.forEach(event -> all.addAll(rows.apply(event)));
            writer.write(all);
        }
    }

    private final List<Filled<?>> tables = new ArrayList<>();

    /** Refuses a key column that has the name of another. */
    public EventTables(Layout layout, Settings settings) {
        List<KeyPart> key = layout.key();
        int dimension = layout.dimension();
        tables.add(new Filled<>(EventRow.table(layout).keyed(key, EventRow::key), List::of));
        tables.add(new Filled<>(TrackRow.chosen(layout, settings).keyed(key, TrackRow::key), EventRow::tracks));
        if (settings.vertexFinder() != null) {
            tables.add(new Filled<>(VertexRow.table(dimension).keyed(key, VertexRow::key), EventRow::vertexRows));
        }
        if (settings.tables().contains(OptionalTable.HITS)) {
            tables.add(new Filled<>(
                    HitRow.table(layout).keyed(key, row -> row.event().key()), row -> List.of(HitRow.of(row))));
        }
        if (settings.tables().contains(OptionalTable.CROSSINGS)) {
            Axes axes = Axes.of(settings.layers().unitNormal(dimension));
            tables.add(new Filled<>(
                    CrossingRow.table(axes, !settings.input().strips().sides().isEmpty())
                            .keyed(key, CrossingRow::key),
                    CrossingRow::of));
        }
    }

    public Writer open(Attempts attempts, int partition) throws IOException {
        var writer = new Writer();
        for (Filled<?> table : tables) {
            writer.open.add(table.open(attempts, partition));
        }
        return writer;
    }

    /** Writes one task's part of each. */
    public static final class Writer implements Closeable {
        private final List<Open<?>> open = new ArrayList<>();

        public void write(List<EventRow> events) throws IOException {
            for (Open<?> table : open) {
                table.write(events);
            }
        }

        public List<Part> parts() {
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
