package org.gemtrack.jobs.output;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type.Repetition;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Spelling;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.shape.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * A table of the output: the name of its folder, and its columns.
 *
 * @param <T> the rows
 */
public record Table<T>(String name, List<Column<T>> columns) {
    /** Starts a table, to which the methods below add a column each. */
    public Table(String name) {
        this(name, new ArrayList<>());
    }

    public Table<T> add(Column<T> column) {
        columns.add(column);
        return this;
    }

    /** Adds a column of a key's values. */
    public Table<T> add(String column, Kind kind, Function<T, @Nullable Object> value) {
        return add(Column.of(column, kind, value));
    }

    public Table<T> whole(String column, Function<T, @Nullable Object> value) {
        return add(column, Kind.INT, value);
    }

    /** Adds the columns of a sensor: its layer, and its side if it has strips. */
    public Table<T> sensor(Function<T, SensorId> sensor) {
        return whole("layer", row -> sensor.apply(row).number())
                .text("side", row -> sensor.apply(row).side());
    }

    public Table<T> count(String column, Function<T, @Nullable Object> value) {
        return add(column, Kind.LONG, value);
    }

    public Table<T> flag(String column, Function<T, @Nullable Object> value) {
        return add(column, Kind.BOOLEAN, value);
    }

    public Table<T> text(String column, Function<T, @Nullable Object> value) {
        return add(column, Kind.STRING, value);
    }

    /** Adds a column of real numbers, in which NaN is written as null. */
    public Table<T> real(String column, ToDoubleFunction<T> value) {
        return add(Column.real(column, Kind.DOUBLE, value));
    }

    /** Adds a column of errors, for which single precision is plenty. */
    public Table<T> error(String column, ToDoubleFunction<T> value) {
        return add(Column.real(column, Kind.FLOAT, value));
    }

    /** Adds the columns of a value and of its error. */
    public Table<T> measured(String column, Function<T, @Nullable Measurement> getter) {
        real(column, row -> {
            Measurement it = getter.apply(row);
            return it == null ? Double.NaN : it.value();
        });
        return error(column + "_error", row -> {
            Measurement it = getter.apply(row);
            return it == null ? Double.NaN : it.error();
        });
    }

    /** Adds a column of lists, each an array of primitives or of strings. */
    public Table<T> list(String column, Kind kind, Function<T, @Nullable Object> value) {
        return add(new Column<>(column, kind, kind == Kind.DOUBLE ? Repetition.OPTIONAL : Repetition.REQUIRED, value));
    }

    /** Adds a column of lists, each an array of boxed values or nulls. */
    public Table<T> listWithNulls(String column, Kind kind, Function<T, @Nullable Object> value) {
        return add(new Column<>(column, kind, Repetition.OPTIONAL, value));
    }

    /** Adds some columns. Unless they apply to this job, they hold nulls and ask nothing of the rows. */
    public Table<T> onlyIf(boolean apply, Consumer<Table<T>> some) {
        var more = new Table<T>(name);
        some.accept(more);
        more.columns.forEach(column -> add(apply ? column : column.absent()));
        return this;
    }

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
        var kept = new ArrayList<>(columns);
        kept.removeIf(column -> !wanted.contains(column.name()));
        return new Table<>(name, kept);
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
