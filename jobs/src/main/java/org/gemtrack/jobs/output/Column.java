package org.gemtrack.jobs.output;

import java.util.function.Function;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, and how to get its value from a row. A list is an array of primitives or of strings.
 *
 * @param <T> the rows
 */
public record Column<T>(String name, Kind kind, boolean list, Function<T, @Nullable Object> getter) {
    public static <T> Column<T> of(String name, Kind kind, Function<T, @Nullable Object> getter) {
        return new Column<>(name, kind, false, getter);
    }

    public static <T> Column<T> list(String name, Kind kind, Function<T, @Nullable Object> getter) {
        return new Column<>(name, kind, true, getter);
    }

    /** Returns a row's value. No table holds NaN or infinity: what is not known is null. */
    public @Nullable Object value(T row) {
        Object value = getter.apply(row);
        return value instanceof Double number && !Double.isFinite(number) ? null : value;
    }

    Type parquet() {
        return list
                ? Types.optionalList()
                        .element(kind.parquet(
                                "element", kind == Kind.DOUBLE ? Type.Repetition.OPTIONAL : Type.Repetition.REQUIRED))
                        .named(name)
                : kind.parquet(name, Type.Repetition.OPTIONAL);
    }
}
