package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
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
import org.apache.spark.sql.types.NullType;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.jspecify.annotations.Nullable;

/** Makes events of Spark's internal rows, since its public ones cost more than a fit.  */
@SuppressWarnings("EnumOrdinal") // A map for each event would cost more than its fit.
public final class RowAdapter implements Serializable {
    private static final int FIELDS = Field.values().length;

    private final Field[] fields;
    private final DataType[] types;
    private final int maxHits;
    private final @Nullable Kind time;

    /** A row has the key, then the fields, and then any columns of its own kind. */
    private final int keys, rest;

    RowAdapter(Layout layout, List<DataType> types, int maxHits) {
        fields = layout.fields().toArray(Field[]::new);
        this.types = types.toArray(DataType[]::new);
        keys = layout.key().size();
        rest = keys + fields.length;
        this.maxHits = maxHits;
        time = layout.time();
    }

    /** Returns one for rows that have only a list of doubles for each field. */
    public static RowAdapter ofLists(Layout layout, int maxHits) {
        return new RowAdapter(
                layout,
                Collections.nCopies(layout.fields().size(), DataTypes.createArrayType(DataTypes.DoubleType)),
                maxHits);
    }

    Key key(InternalRow row) {
        @Nullable Object[] values = new Object[keys];
        for (int part = 0; part < keys; part++) {
            values[part] = row.isNullAt(part) ? null : keyPart(row, part);
        }
        return new Key(values);
    }

    private Object keyPart(InternalRow row, int part) {
        if (types[part] instanceof LongType) {
            return row.getLong(part);
        } else if (types[part] instanceof IntegerType) {
            return (long) row.getInt(part);
        }
        return types[part] instanceof DoubleType ? (Object) row.getDouble(part) : row.getString(part);
    }

    /** Reads a row of {@link EventRows}, given the names that the input has for the fields. */
    public RawEvent event(InternalRow row, List<String> names) {
        Key key = key(row);
        int size = row.isNullAt(keys) ? -1 : row.getArray(keys).numElements();
        if (size > maxHits) {
            return RawEvent.tooLarge(key, size, maxHits);
        }
        var columns = new double[FIELDS][];
        long origin = 0;
        for (int i = 0; i < fields.length; i++) {
            if (i > 0 && types[keys + i] instanceof NullType) {
                columns[fields[i].ordinal()] =
                        DoubleStream.generate(() -> Double.NaN).limit(size).toArray();
                continue;
            } else if (row.isNullAt(keys + i)) {
                return RawEvent.invalid(key, size, names.get(i) + " is null");
            }
            ArrayData list = row.getArray(keys + i);
            if (list.numElements() != size) {
                return RawEvent.invalid(
                        key,
                        size,
                        names.get(0) + " has " + size + " values, but " + names.get(i) + " has " + list.numElements());
            }
            if (fields[i] == Field.TIME && time == Kind.LONG) {
                // A double holds the nanoseconds since 1970 only to 256.
                long first = IntStream.range(0, size)
                        .filter(hit -> !list.isNullAt(hit))
                        .mapToLong(list::getLong)
                        .findFirst()
                        .orElse(0);
                columns[fields[i].ordinal()] = IntStream.range(0, size)
                        .mapToDouble(hit -> list.isNullAt(hit) ? Double.NaN : (double) (list.getLong(hit) - first))
                        .toArray();
                origin = first;
            } else {
                columns[fields[i].ordinal()] = numbers(list, ((ArrayType) types[keys + i]).elementType());
            }
        }
        RawEvent event = types.length == rest
                ? RawEvent.of(key, size, columns, RawEvent.Files.ONE)
                : selected(row, key, size, columns);
        return time == null ? event : event.fromFirstHit(origin, time == Kind.LONG);
    }

    /** With a selection of hits, a row also says what is wrong with the selection's lists, and which hits are kept. */
    private RawEvent selected(InternalRow row, Key key, int size, double[][] columns) {
        if (!row.isNullAt(rest)) {
            return RawEvent.invalid(key, size, row.getString(rest));
        }
        ArrayData kept = row.getArray(rest + 1);
        for (int hit = 0; hit < size; hit++) {
            if (kept.isNullAt(hit) || !kept.getBoolean(hit)) {
                columns[Field.X.ordinal()][hit] = columns[Field.Y.ordinal()][hit] = Double.NaN;
            }
        }
        return RawEvent.of(key, size, columns, RawEvent.Files.ONE);
    }

    /** Returns a list of any numbers, with NaN for null. */
    private static double[] numbers(ArrayData list, DataType type) {
        var numbers = new double[list.numElements()];
        if (type instanceof FloatType) {
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = list.isNullAt(i) ? Double.NaN : list.getFloat(i);
            }
        } else if (type instanceof IntegerType) {
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = list.isNullAt(i) ? Double.NaN : list.getInt(i);
            }
        } else {
            Arrays.setAll(numbers, i -> list.isNullAt(i) ? Double.NaN : number(list, i, type));
        }
        return numbers;
    }

    private static double number(ArrayData list, int index, DataType type) {
        if (type instanceof DoubleType) {
            return list.getDouble(index);
        }
        Object value = list.get(index, type);
        return value instanceof Decimal decimal ? decimal.toDouble() : ((Number) value).doubleValue();
    }

    /** Reads the rows of {@link HitRows}, among which those of an event follow each other. */
    Iterator<RawEvent> gather(Iterator<InternalRow> rows) {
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
                var event = new HitBuffer(key, fields, maxHits);
                var values = new double[fields.length];
                Long origin = null;
                for (; row != null && key(row).equals(key); row = rows.hasNext() ? rows.next() : null) {
                    for (int i = 0; i < values.length; i++) {
                        if (row.isNullAt(keys + i) || fields[i] != Field.TIME || time != Kind.LONG) {
                            values[i] = row.isNullAt(keys + i) ? Double.NaN : row.getDouble(keys + i);
                        } else {
                            origin = origin == null ? row.getLong(keys + i) : origin;
                            values[i] = (double) (row.getLong(keys + i) - origin);
                        }
                    }
                    event.add(row.getInt(rest), values);
                }
                next = row;
                return time == null
                        ? event.event()
                        : event.event().fromFirstHit(Objects.requireNonNullElse(origin, 0L), time == Kind.LONG);
            }
        };
    }

    static boolean isNull(InternalRow row, int column) {
        return row.isNullAt(column);
    }

    static long whole(InternalRow row, int column) {
        return row.getLong(column);
    }

    /** Returns NaN for null. */
    static double real(InternalRow row, int column) {
        return row.isNullAt(column) ? Double.NaN : row.getDouble(column);
    }
}
