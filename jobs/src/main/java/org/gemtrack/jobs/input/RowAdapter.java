package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Key;
import org.jspecify.annotations.Nullable;

/** Makes events of Spark's internal rows, since its public ones cost more than a fit. No other class reads them. */
@SuppressWarnings("EnumOrdinal") // A map for each event would cost more than its fit.
public final class RowAdapter implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int FIELDS = Field.values().length;

    private final Field[] fields;
    private final DataType[] types;
    private final int maxHits;

    /** Both kinds of row have two columns between the key and the fields. */
    private final int keys, first;

    RowAdapter(Layout layout, StructType schema, int maxHits) {
        fields = layout.fields().toArray(Field[]::new);
        types = Stream.of(schema.fields()).map(StructField::dataType).toArray(DataType[]::new);
        keys = layout.key().size();
        first = keys + 2;
        this.maxHits = maxHits;
    }

    static JavaRDD<InternalRow> rows(Dataset<Row> rows) {
        return rows.queryExecution().toRdd().toJavaRDD();
    }

    Key key(InternalRow row) {
        @Nullable Object[] values = new Object[keys];
        for (int part = 0; part < keys; part++) {
            if (!row.isNullAt(part)) {
                values[part] = types[part] instanceof LongType
                        ? (Object) row.getLong(part)
                        : types[part] instanceof DoubleType ? (Object) row.getDouble(part) : row.getString(part);
            }
        }
        return new Key(values);
    }

    /** Reads a row of {@link EventRows}. */
    RawEvent event(InternalRow row) {
        int size = row.isNullAt(first) ? -1 : row.getArray(first).numElements();
        if (size > maxHits) {
            return RawEvent.tooLarge(key(row), size, maxHits);
        } else if (!row.isNullAt(keys)) {
            return RawEvent.invalid(key(row), size, row.getString(keys));
        }
        var columns = new double[FIELDS][];
        for (int i = 0; i < fields.length; i++) {
            columns[fields[i].ordinal()] = row.isNullAt(first + i)
                    ? DoubleStream.generate(() -> Double.NaN).limit(size).toArray()
                    : numbers(row.getArray(first + i), ((ArrayType) types[first + i]).elementType());
        }
        ArrayData kept = row.isNullAt(keys + 1) ? null : row.getArray(keys + 1);
        for (int hit = 0; kept != null && hit < size; hit++) {
            if (kept.isNullAt(hit) || !kept.getBoolean(hit)) {
                columns[Field.X.ordinal()][hit] = Double.NaN;
            }
        }
        return RawEvent.of(key(row), size, columns, false);
    }

    /** Reads a row that has only a list of doubles for each field. */
    public static RawEvent ofLists(InternalRow row, Layout layout, int maxHits) {
        var key = new Key(new Object[0]);
        int index = 0, size = row.isNullAt(0) ? -1 : row.getArray(0).numElements();
        if (size > maxHits) {
            return RawEvent.tooLarge(key, size, maxHits);
        }
        var columns = new double[FIELDS][];
        for (Field field : layout.fields()) {
            if (row.isNullAt(index) || row.getArray(index).numElements() != size) {
                return RawEvent.invalid(key, size, field.label() + " is null, or not as long as x");
            }
            columns[field.ordinal()] = numbers(row.getArray(index++), DataTypes.DoubleType);
        }
        return RawEvent.of(key, size, columns, false);
    }

    /** Returns a list of any numbers, with NaN for null. */
    private static double[] numbers(ArrayData list, DataType type) {
        var numbers = new double[list.numElements()];
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = list.isNullAt(i) ? Double.NaN : number(list, i, type);
        }
        return numbers;
    }

    private static double number(ArrayData list, int index, DataType type) {
        if (type instanceof FloatType) {
            return list.getFloat(index);
        } else if (type instanceof IntegerType) {
            return list.getInt(index);
        } else if (type instanceof DoubleType) {
            return list.getDouble(index);
        }
        Object value = list.get(index, type);
        return value instanceof Decimal decimal ? decimal.toDouble() : ((Number) value).doubleValue();
    }

    /** Reads the rows of {@link HitRows}, among which those of an event follow each other. */
    Iterator<RawEvent> events(Iterator<InternalRow> rows) {
        return new Iterator<>() {
            private @Nullable InternalRow next = rows.hasNext() ? rows.next() : null;

            @Override
            public boolean hasNext() {
                return next != null;
            }

            @Override
            public RawEvent next() {
                InternalRow row = Objects.requireNonNull(next);
                Key key = key(row);
                var event = new Gathering(key, fields, maxHits);
                var values = new double[fields.length];
                for (; row != null && key(row).equals(key); row = rows.hasNext() ? rows.next() : null) {
                    for (int i = 0; i < values.length; i++) {
                        values[i] = row.isNullAt(first + i) ? Double.NaN : row.getDouble(first + i);
                    }
                    event.add(row.getInt(keys), values);
                }
                next = row;
                return event.event();
            }
        };
    }
}
