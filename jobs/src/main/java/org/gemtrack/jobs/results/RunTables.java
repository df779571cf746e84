package org.gemtrack.jobs.results;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.tables.HistoryTables;

/** Writes an output's tables that have rows for each run, and keeps those that the timeline is drawn from. */
public final class RunTables {
    private static final Set<String> DRAWN =
            Set.of("layers", HistoryTables.RUNS, HistoryTables.CONDITIONS, HistoryTables.GAINS);

    private final OutputFolder output;
    private final Map<String, List<StoredRow>> kept = new HashMap<>();

    public RunTables(OutputFolder output) {
        this.output = output;
    }

    public <T> void write(Table<T> table, List<T> rows) throws IOException {
        output.write(table, rows);
        if (DRAWN.contains(table.name())) {
            kept.put(
                    table.name(),
                    rows.stream().map(row -> StoredRow.of(table.values(row))).toList());
        }
    }

    public List<StoredRow> rows(String table) {
        return kept.getOrDefault(table, List.of());
    }
}
