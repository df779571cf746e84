package org.gemtrack.jobs.calibrate;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.fs.Path;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.stored.SmallTable;
import org.gemtrack.jobs.input.stored.StoredRow;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.jobs.report.text.SensorText;
import org.gemtrack.jobs.results.RunTables;
import org.gemtrack.jobs.tables.HistoryTables;
import org.gemtrack.jobs.text.Prose;
import org.jspecify.annotations.Nullable;

/** The runs of some finished outputs, and their tables joined by run. */
final class JoinedRuns {
    private static final List<String> TABLES =
            List.of("layers", "sensors", "pixel_maps", HistoryTables.RUNS, HistoryTables.CONDITIONS);
    private static final Set<String> RUN_COLUMNS = Set.of("run", "first_run", "last_run");

    private final Storage storage;
    private final Kind kind;
    private final List<Output> outputs = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    /** One of the outputs, with its runs and those of them that a later one replaces. */
    record Output(Path folder, JsonNode manifest, NavigableSet<Key> runs, Set<Key> replaced) {}

    /** Takes the type that all runs get, and whether a run that is in several outputs counts only from the last. */
    JoinedRuns(Storage storage, List<Path> folders, Kind kind, boolean replace) throws IOException {
        this.storage = storage;
        this.kind = kind;
        for (Path folder : folders) {
            var runs = new TreeSet<Key>();
            for (String table : List.of("layers", "mip_angles")) {
                rows(folder, table, new HashMap<>()).forEach(row -> runs.add(row.run("run")));
            }
            runs.remove(Key.NONE);
            for (Output earlier : outputs) {
                List<Key> both = runs.stream().filter(earlier.runs::contains).toList();
                if (replace) {
                    earlier.replaced.addAll(both);
                } else if (!both.isEmpty()) {
                    warnings.add("Runs "
                            + Prose.some(both.stream().map(SensorText::name).toList()) + " are in both "
                            + Storage.show(earlier.folder) + " and " + Storage.show(folder)
                            + ", and count twice. If they were done again, add --replace to take the last.");
                }
            }
            outputs.add(new Output(folder, Manifest.read(storage, folder), runs, new TreeSet<>()));
        }
        outputs.removeIf(output -> !output.runs.isEmpty() && output.replaced.containsAll(output.runs));
        for (Output output : outputs) {
            String from = "From " + output.folder.getName()
                    + (output.replaced.isEmpty() ? "" : ", some of whose runs were replaced") + ": ";
            output.manifest
                    .path("warnings")
                    .forEach(warning -> warnings.add(
                            warning.asText().startsWith("From ") ? warning.asText() : from + warning.asText()));
        }
    }

    /** Returns those that still count. */
    List<Output> outputs() {
        return outputs;
    }

    List<String> warnings() {
        return warnings;
    }

    private List<StoredRow> rows(Path folder, String table, Map<String, Kind> kinds) throws IOException {
        List<StoredRow> rows = SmallTable.read(storage, folder, table, kinds);
        for (String column : kind == Kind.STRING ? RUN_COLUMNS : Set.<String>of()) {
            rows.forEach(row -> row.values().computeIfPresent(column, (unused, run) -> String.valueOf(run)));
        }
        return rows;
    }

    void write(RunTables tables) throws IOException {
        for (String name : TABLES) {
            var kinds = new LinkedHashMap<String, Kind>();
            var rows = new ArrayList<StoredRow>();
            for (Output output : outputs) {
                rows(output.folder, name, kinds)
                        .forEach(row -> rows.addAll(
                                name.equals(HistoryTables.CONDITIONS)
                                        ? kept(row, output)
                                        : output.replaced.contains(row.run("run")) ? List.of() : List.of(row)));
            }
            rows.sort(
                    Comparator.comparing(row -> row.run(name.equals(HistoryTables.CONDITIONS) ? "first_run" : "run")));
            var table = new Table<StoredRow>(name);
            kinds.forEach((column, own) ->
                    table.add(column, RUN_COLUMNS.contains(column) ? kind : own, row -> row.get(column)));
            if (!rows.isEmpty()) {
                tables.write(table, rows);
            }
        }
    }

    /** Returns the pieces of a period that lie between the runs that were replaced. */
    private static List<StoredRow> kept(StoredRow period, Output output) {
        var pieces = new ArrayList<StoredRow>();
        Map<String, @Nullable Object> piece = null;
        Key first = period.run("first_run"), last = period.run("last_run");
        for (Key run : output.replaced.isEmpty() ? Set.<Key>of() : output.runs.subSet(first, true, last, true)) {
            if (output.replaced.contains(run)) {
                piece = null;
                continue;
            }
            if (piece == null) {
                piece = new HashMap<>(period.values());
                pieces.add(StoredRow.of(piece));
                if (!run.equals(first)) {
                    piece.keySet().removeAll(Set.of("first_event", "first_event_error"));
                    piece.put("change", "start");
                    piece.put("first_run", run.get(0));
                }
            }
            piece.put("last_run", run.get(0));
            piece.put("last_event", run.equals(last) ? period.get("last_event") : null);
        }
        return output.replaced.isEmpty() ? List.of(period) : pieces;
    }
}
