package org.gemtrack.jobs.output;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.gemtrack.shape.Measurement;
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

    /** Returns the columns of a value and of its error. */
    public static <T> List<Column<T>> measured(String name, Function<T, @Nullable Measurement> getter) {
        return List.of(
                of(name, Kind.DOUBLE, row -> {
                    Measurement measured = getter.apply(row);
                    return measured == null ? null : measured.value();
                }),
                of(name + "_error", Kind.FLOAT, row -> {
                    Measurement measured = getter.apply(row);
                    return measured == null ? null : measured.error();
                }));
    }

    /** Returns a constant as tables spell it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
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
