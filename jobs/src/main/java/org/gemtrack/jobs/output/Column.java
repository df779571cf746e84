package org.gemtrack.jobs.output;

import java.lang.reflect.Array;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.jspecify.annotations.Nullable;

/**
 * A column of a table, and how to get its value from a row. No table holds NaN or infinity: what is not known is null.
 *
 * @param <T> the rows
 * @param element whether a list's elements may be null; null if the column holds no lists
 */
public record Column<T>(
        String name, Kind kind, Type.@Nullable Repetition element, Function<T, @Nullable Object> getter) {
    /** Most values are real numbers, and those are written without a box. */
    private record Real<T>(ToDoubleFunction<T> plain) implements Function<T, @Nullable Object> {
        @Override
        public @Nullable Object apply(T row) {
            return known(plain.applyAsDouble(row));
        }
    }

    /** The getter of a column that no row of this job can have a value in. */
    private record Absent<T>() implements Function<T, @Nullable Object> {
        @Override
        public @Nullable Object apply(T row) {
            return null;
        }
    }

    Column<T> absent() {
        return new Column<>(name, kind, element, new Absent<>());
    }

    /** Returns a column of whole numbers, flags or texts, or of a key's values. */
    public static <T> Column<T> of(String name, Kind kind, Function<T, @Nullable Object> getter) {
        return new Column<>(name, kind, null, getter);
    }

    public static <T> Column<T> real(String name, Kind kind, ToDoubleFunction<T> getter) {
        return of(name, kind, new Real<>(getter));
    }

    /** Returns a constant as tables spell it. */
    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static @Nullable Double known(double number) {
        return Double.isFinite(number) ? number : null;
    }

    private @Nullable Object element(Object array, int index) {
        if (array instanceof int[] numbers) {
            return numbers[index];
        }
        return kind == Kind.DOUBLE ? known(((double[]) array)[index]) : Array.get(array, index);
    }

    @Nullable
    Object value(T row) {
        return getter.apply(row);
    }

    /** A value is defined to level 0 if it is null, 1 if it is plain or an empty list, and further if it has elements. */
    void write(List<T> rows, ColumnWriter out) {
        if (getter instanceof Absent<T>) {
            for (int row = rows.size(); row > 0; row--) {
                out.writeNull(0, 0);
            }
        } else if (getter instanceof Real<T> real) {
            writeReals(rows, real.plain, out);
        } else {
            writeObjects(rows, out);
        }
    }

    private void writeObjects(List<T> rows, ColumnWriter out) {
        for (int row = 0; row < rows.size(); row++) {
            Object value = getter.apply(rows.get(row));
            if (value == null) {
                out.writeNull(0, 0);
            } else if (isList()) {
                writeList(value, out);
            } else {
                kind.write(value, 0, 1, out);
            }
        }
    }

    private void writeReals(List<T> rows, ToDoubleFunction<T> plain, ColumnWriter out) {
        for (int row = 0; row < rows.size(); row++) {
            double value = plain.applyAsDouble(rows.get(row));
            if (!Double.isFinite(value)) {
                out.writeNull(0, 0);
            } else if (kind == Kind.FLOAT) {
                out.write((float) value, 0, 1);
            } else {
                out.write(value, 0, 1);
            }
        }
    }

    private void writeList(Object array, ColumnWriter out) {
        int size = Array.getLength(array), present = element == Type.Repetition.OPTIONAL ? 3 : 2;
        if (size == 0) {
            out.writeNull(0, 1);
        }
        if (array instanceof int[] numbers) {
            for (int i = 0; i < size; i++) {
                out.write(numbers[i], Math.min(i, 1), present);
            }
            return;
        }
        for (int i = 0; i < size; i++) {
            Object each = element(array, i);
            if (each == null) {
                out.writeNull(Math.min(i, 1), 2);
            } else {
                kind.write(each, Math.min(i, 1), present, out);
            }
        }
    }

    boolean isList() {
        return element != null;
    }

    StructField field() {
        return DataTypes.createStructField(
                name, isList() ? DataTypes.createArrayType(kind.spark()) : kind.spark(), true);
    }

    Type parquet() {
        return element == null
                ? kind.parquet(name, Type.Repetition.OPTIONAL)
                : Types.optionalList().element(kind.parquet("element", element)).named(name);
    }

    @Nullable
    Object forSpark(T row) {
        Object value = value(row);
        if (value == null || !isList()) {
            return value == null ? null : kind.forSpark(value);
        }
        return IntStream.range(0, Array.getLength(value))
                .mapToObj(i -> element(value, i))
                .map(each -> each == null ? null : kind.forSpark(each))
                .toArray();
    }
}
