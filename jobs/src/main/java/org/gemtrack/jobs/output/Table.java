package org.gemtrack.jobs.output;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.schema.MessageType;
import org.gemtrack.jobs.config.UserError;
import org.jspecify.annotations.Nullable;

/**
 * A table of the output: the name of its folder, and its columns.
 *
 * @param <T> the rows
 */
public record Table<T>(String name, List<Column<T>> columns) {
    /** Returns this table with an event's key before its other columns. */
    public Table<T> keyed(List<Key.Part> parts, Function<T, Key> key) {
        var all = new ArrayList<Column<T>>();
        for (Key.Part part : parts) {
            if (columns.stream()
                    .anyMatch(column -> column.name().equals(part.name().toLowerCase(Locale.ROOT)))) {
                throw new UserError(
                        "the key column \"%s\" has the name of a column of %s/; rename it", part.name(), name);
            }
            int index = all.size();
            all.add(Column.of(part.name(), part.kind(), row -> key.apply(row).get(index)));
        }
        all.addAll(columns);
        return new Table<>(name, all);
    }

    MessageType parquet() {
        return new MessageType(name, columns.stream().map(Column::parquet).toList());
    }

    /** Returns a row's values by their columns' names. */
    public Map<String, @Nullable Object> values(T row) {
        var values = new LinkedHashMap<String, @Nullable Object>();
        columns.forEach(column -> values.put(column.name(), column.value(row)));
        return values;
    }
}
