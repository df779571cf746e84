package org.gemtrack.jobs.input.side;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Spelling;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.text.TextError;
import org.gemtrack.jobs.text.TextTable;
import org.jspecify.annotations.Nullable;

/** A text table with a header, which describes the detector beside the settings. It is read row by row. */
final class SideTable {
    private final TextTable table;

    private SideTable(TextTable table) {
        this.table = table;
    }

    /** Gives each row to a reader. The remedy ends the error for a header that lacks one of the columns. */
    static void read(Storage storage, String file, List<String> columns, String remedy, Consumer<SideTable> reader) {
        try (var table = new TextTable(storage.open(file), file, Field.LAYER.label())) {
            if (columns.stream().anyMatch(column -> table.column(column) < 0)) {
                throw new UserError(
                        "%s: expected a header with the columns %s%s", file, String.join(", ", columns), remedy);
            }
            var row = new SideTable(table);
            while (table.next()) {
                reader.accept(row);
            }
        } catch (IOException e) {
            throw new UserError("cannot read %s: %s", file, String.valueOf(e.getMessage()));
        }
    }

    /** Tells whether the table has a column of numbers, and this row a value in it. */
    boolean has(String column) {
        return table.column(column) >= 0 && !Double.isNaN(table.number(table.column(column)));
    }

    boolean hasText(String column) {
        return table.column(column) >= 0 && table.text(table.column(column)) != null;
    }

    /** Refuses any other column but one of remarks, since one that is misspelled would otherwise be passed over. */
    void allowOnly(List<String> columns) {
        for (String name : table.header()) {
            if (!name.matches("(?i)|(remark|comment|note)s?")
                    && columns.stream().noneMatch(name::equalsIgnoreCase)) {
                throw error("there is no column \"" + name + "\"; did you mean \"" + Spelling.nearest(name, columns)
                        + "\"?");
            }
        }
    }
    /** Returns the layer or the side of strips that the row names. */
    SensorId sensor() {
        return SensorId.parse(String.valueOf(table.text(table.column("layer"))))
                .orElseGet(() -> SensorId.of(whole("layer")));
    }

    int whole(String column) {
        return ChannelTable.index(table, table.column(column));
    }

    double number(String column) {
        return ChannelTable.value(table, table.column(column));
    }

    /** Returns the index of a word among some. */
    int choice(String column, List<String> words) {
        int index =
                words.indexOf(String.valueOf(table.text(table.column(column))).toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw error(column, "is not one of " + String.join(", ", words));
        }
        return index;
    }

    /** Returns one part of a key; null if it is empty. */
    @Nullable
    Object keyPart(String column, Kind kind) {
        int index = table.column(column);
        return switch (kind) {
            case LONG, UNSIGNED -> table.whole(index, kind == Kind.UNSIGNED);
            case DOUBLE -> has(column) ? (Object) number(column) : null;
            default -> table.text(index);
        };
    }

    /** Returns such a part as it is written. */
    static String cell(@Nullable Object part, Kind kind) {
        return part instanceof String text
                ? '"' + text.replace("\"", "\"\"") + '"'
                : part == null ? "" : new KeyPart("", kind).show(part);
    }

    long line() {
        return table.line();
    }

    TextError error(String column, String problem) {
        return table.error(table.column(column), problem);
    }

    TextError error(String problem) {
        return table.error(problem);
    }
}
