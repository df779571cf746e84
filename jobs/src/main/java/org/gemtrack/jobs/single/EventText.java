package org.gemtrack.jobs.single;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.text.Prose;
import org.jspecify.annotations.Nullable;

/** Prints one event's tracks and vertices for a person to read. */
public final class EventText {
    private static final String TRACK_COLUMNS =
            "track|particle|shape|n_hits|d?([xyz]|x\\d+)|theta|phi|center_.|radius|pitch|turns|pt|sigma_[a-z]+|chi2|ndf|p_value|significance";
    private static final Set<String> ANGLES = Set.of("theta", "phi", "opening_angle");

    private EventText() {}

    public static void print(SingleEvent event, Console console) {
        console.result("%s: %s", event.name(), summary(event));
        tables(event).forEach(table -> console.result("%n%s", Prose.table(table)));
    }

    static String summary(SingleEvent event) {
        var line = new StringJoiner(", ");
        EventRow.TABLE.values(event.row()).forEach((column, value) -> {
            if (value != null && !(column.equals("n_skipped") && value.equals(0))) {
                line.add(heading(column) + " " + cell(column, value));
            }
        });
        return line.toString();
    }

    /** Returns the tracks and the vertices, if there are any, each under a header. */
    static List<List<List<String>>> tables(SingleEvent event) {
        return Stream.of(table(event.tracks(), TRACK_COLUMNS), table(event.vertices(), ".*"))
                .filter(table -> table.size() > 1)
                .toList();
    }

    /** Keeps the columns that match and have any value. */
    private static List<List<String>> table(List<Map<String, @Nullable Object>> rows, String columns) {
        List<String> shown = rows.stream()
                .limit(1)
                .flatMap(row -> row.keySet().stream())
                .filter(column -> column.matches(columns) && rows.stream().anyMatch(row -> row.get(column) != null))
                .toList();
        var table = new ArrayList<List<String>>(
                List.of(shown.stream().map(EventText::heading).toList()));
        rows.forEach(row -> table.add(
                shown.stream().map(column -> cell(column, row.get(column))).toList()));
        return table;
    }

    private static String heading(String column) {
        return ANGLES.contains(column) ? column + "/deg" : column.replaceFirst("^n_", "");
    }

    private static String cell(String column, @Nullable Object value) {
        if (value instanceof Double number) {
            int digits = column.matches("chi2|p_value|significance|turns|.*_error") ? 3 : 5;
            return Prose.number(ANGLES.contains(column) ? Math.toDegrees(number) : number, digits);
        }
        return value instanceof int[] list ? Arrays.toString(list) : value == null ? "-" : value.toString();
    }
}
