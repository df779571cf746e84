package org.gemtrack.jobs.output;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.gemtrack.shape.Measurement;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, and how to get its value from a row. No table holds NaN or infinity: what is not known is null.
 *
 * @param <T> the rows
 */
public sealed interface Column<T> {
    String name();

    Kind kind();

    @Nullable
    Object value(T row);

    /** Returns a column of whole numbers, flags or texts, or of a key's values. */
    static <T> Column<T> of(String name, Kind kind, Function<T, @Nullable Object> getter) {
        return new Boxed<>(name, kind, null, getter);
    }

    /** Returns a column of lists, each an array of primitives or of strings. */
    static <T> Column<T> list(String name, Kind kind, Function<T, @Nullable Object> getter) {
        return new Boxed<>(
                name, kind, kind == Kind.DOUBLE ? Type.Repetition.OPTIONAL : Type.Repetition.REQUIRED, getter);
    }

    /** Returns a column of lists, each an array of boxed values or nulls. */
    static <T> Column<T> listWithNulls(String name, Kind kind, Function<T, @Nullable Object> getter) {
        return new Boxed<>(name, kind, Type.Repetition.OPTIONAL, getter);
    }

    static <T> Column<T> real(String name, ToDoubleFunction<T> getter) {
        return new Real<>(name, Kind.DOUBLE, getter);
    }

    /** Returns a column of errors, for which single precision is plenty. */
    static <T> Column<T> error(String name, ToDoubleFunction<T> getter) {
        return new Real<>(name, Kind.FLOAT, getter);
    }

    /** Returns the columns of a value and of its error. */
    static <T> List<Column<T>> measured(String name, Function<T, @Nullable Measurement> getter) {
        return List.of(
                real(name, row -> {
                    Measurement measured = getter.apply(row);
                    return measured == null ? Double.NaN : measured.value();
                }),
                error(name + "_error", row -> {
                    Measurement measured = getter.apply(row);
                    return measured == null ? Double.NaN : measured.error();
                }));
    }

    /** Returns a constant as tables spell it. */
    static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    default Type parquet() {
        return kind().parquet(name(), Type.Repetition.OPTIONAL);
    }

    /** Values of any kind, or lists of them if their elements have a repetition. */
    record Boxed<T>(String name, Kind kind, Type.@Nullable Repetition element, Function<T, @Nullable Object> getter)
            implements Column<T> {
        @Override
        public @Nullable Object value(T row) {
            return getter.apply(row);
        }

        @Override
        public Type parquet() {
            return element != null
                    ? Types.optionalList()
                            .element(kind.parquet("element", element))
                            .named(name)
                    : Column.super.parquet();
        }
    }

    /** Real numbers, which are most of what is written, without boxing. */
    record Real<T>(String name, Kind kind, ToDoubleFunction<T> getter) implements Column<T> {
        @Override
        public @Nullable Object value(T row) {
            double number = getter.applyAsDouble(row);
            return Double.isFinite(number) ? number : null;
        }
    }
}
