package org.gemtrack.jobs.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.parquet.schema.MessageType;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Spelling;
import org.gemtrack.jobs.config.UserError;
import org.jspecify.annotations.Nullable;

/**
 * A table of the output: the name of its folder, and its columns.
 *
 * @param <T> the rows
 */
public record Table<T>(String name, List<Column<T>> columns) {
    /** Returns this table with an event's key before its other columns. */
    public Table<T> keyed(List<KeyPart> parts, Function<T, Key> key) {
        requireFree(parts);
        var all = new ArrayList<Column<T>>();
        for (KeyPart part : parts) {
            int index = all.size();
            all.add(Column.of(part.name(), part.kind(), row -> key.apply(row).get(index)));
        }
        all.addAll(columns);
        return new Table<>(name, all);
    }

    /** Returns this table with only some columns, in its own order. */
    public Table<T> only(Collection<String> wanted, String setting) {
        List<String> names = columns.stream().map(Column::name).toList();
        for (String column : wanted) {
            if (!names.contains(column)) {
                throw new UserError(
                        "%s: %s/ has no column \"%s\"; did you mean \"%s\"?",
                        setting, name, column, Spelling.nearest(column, names));
            }
        }
        return new Table<>(
                name,
                columns.stream()
                        .filter(column -> wanted.contains(column.name()))
                        .toList());
    }

    /** Refuses a key column that has the name of one of the table's. */
    public void requireFree(List<KeyPart> key) {
        for (KeyPart part : key) {
            if (columns.stream().anyMatch(column -> column.name().equalsIgnoreCase(part.name()))) {
                throw new UserError(
                        "the key column \"%s\" has the name of a column of %s/; rename it", part.name(), name);
            }
        }
    }

    MessageType parquet() {
        return new MessageType(name, columns.stream().map(Column::parquet).toList());
    }

    /** Returns the columns as Spark reads them from the table's files. */
    public StructType schema() {
        return DataTypes.createStructType(columns.stream().map(Column::field).toList());
    }

    public Row forSpark(T row) {
        return RowFactory.create(
                columns.stream().map(column -> column.forSpark(row)).toArray());
    }

    /** Returns a row's values by their columns' names. */
    public Map<String, @Nullable Object> values(T row) {
        var values = new LinkedHashMap<String, @Nullable Object>();
        columns.forEach(column -> values.put(column.name(), column.value(row)));
        return values;
    }
}
