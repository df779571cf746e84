package org.gemtrack.jobs.input;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.DoubleBuffer;
import java.util.function.IntConsumer;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Decodes the values of a column's pages, a batch at a time: as numbers, or else exactly. */
final class ParquetValues {
    /** The last batch, in whichever form the cell wants. */
    final double[] numbers;

    final Object[] values;

    private final Cell cell;
    private final ColumnDescriptor leaf;
    private final PrimitiveTypeName physical;
    private final @Nullable DecimalLogicalTypeAnnotation decimal;
    private final boolean unsigned;
    private final int[] indices;
    private double[] numberDictionary = {};
    private Object[] valueDictionary = {};
    private IntConsumer page = count -> {};

    ParquetValues(Cell cell, ColumnDescriptor leaf, @Nullable DictionaryPage dictionary, int batch) throws IOException {
        this.cell = cell;
        this.leaf = leaf;
        physical = leaf.getPrimitiveType().getPrimitiveTypeName();
        decimal = leaf.getPrimitiveType().getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation type
                ? type
                : null;
        unsigned = cell.column.description().startsWith("uint");
        numbers = new double[batch];
        values = new Object[batch];
        indices = new int[batch];
        if (dictionary != null) {
            int size = dictionary.getDictionarySize();
            numberDictionary = new double[cell.exact ? 0 : size];
            valueDictionary = new Object[cell.exact ? size : 0];
            decode(
                    reader(Encoding.PLAIN, ParquetColumn.bytes(dictionary.getBytes()), size),
                    numberDictionary,
                    valueDictionary,
                    size);
        }
    }

    /** Moves to a page. The usual encodings of hits are decoded here, and the others by Parquet's own readers. */
    void start(Encoding encoding, ByteBuffer data, int size) throws IOException {
        if (encoding.usesDictionary()) {
            var runs = new RunLengths(data, data.hasRemaining() ? data.get() : 0);
            page = count -> lookUp(runs, count);
        } else if (encoding == Encoding.PLAIN && physical == PrimitiveTypeName.FLOAT && !cell.exact) {
            page = count -> readFloats(data, count);
        } else if (encoding == Encoding.PLAIN && physical == PrimitiveTypeName.DOUBLE && !cell.exact) {
            DoubleBuffer doubles = data.asDoubleBuffer();
            page = count -> doubles.get(numbers, 0, count);
        } else {
            ValuesReader reader = reader(encoding, data, size);
            page = count -> decode(reader, numbers, values, count);
        }
    }

    void read(int count) {
        page.accept(count);
    }

    private void lookUp(RunLengths runs, int count) {
        runs.read(indices, count);
        for (int i = 0; i < count; i++) {
            if (cell.exact) {
                values[i] = valueDictionary[indices[i]];
            } else {
                numbers[i] = numberDictionary[indices[i]];
            }
        }
    }

    private void readFloats(ByteBuffer data, int count) {
        for (int i = 0; i < count; i++) {
            numbers[i] = data.getFloat();
        }
    }

    private ValuesReader reader(Encoding encoding, ByteBuffer data, int size) throws IOException {
        ValuesReader reader = encoding.getValuesReader(leaf, ValuesType.VALUES);
        reader.initFromPage(size, ByteBufferInputStream.wrap(data.slice()));
        return reader;
    }

    private void decode(ValuesReader reader, double[] asNumbers, Object[] asValues, int count) {
        for (int i = 0; i < count; i++) {
            if (cell.exact) {
                asValues[i] = value(reader);
            } else {
                asNumbers[i] = number(reader);
            }
        }
    }

    private double number(ValuesReader reader) {
        if (decimal != null) {
            return decimal(reader, decimal).doubleValue();
        } else if (physical == PrimitiveTypeName.FLOAT) {
            return reader.readFloat();
        } else if (physical == PrimitiveTypeName.DOUBLE) {
            return reader.readDouble();
        }
        long whole = whole(reader);
        return unsigned && whole < 0 ? 0x1p64 + whole : whole;
    }

    private Object value(ValuesReader reader) {
        return switch (cell.column.type()) {
            case BOOLEAN -> reader.readBoolean();
            case TEXT -> reader.readBytes().toStringUsingUTF8();
            case REAL -> number(reader);
            default ->
                decimal == null ? whole(reader) : bits(decimal(reader, decimal).toBigInteger());
        };
    }

    private long bits(BigInteger value) {
        return cell.column.type() == InputColumn.Type.UNSIGNED
                ? Long.parseUnsignedLong(value.toString())
                : value.longValueExact();
    }

    private long whole(ValuesReader reader) {
        if (physical == PrimitiveTypeName.INT64) {
            return reader.readLong();
        }
        return unsigned ? Integer.toUnsignedLong(reader.readInteger()) : reader.readInteger();
    }

    private BigDecimal decimal(ValuesReader reader, DecimalLogicalTypeAnnotation type) {
        return physical == PrimitiveTypeName.INT32 || physical == PrimitiveTypeName.INT64
                ? BigDecimal.valueOf(whole(reader), type.getScale())
                : new BigDecimal(new BigInteger(reader.readBytes().getBytes()), type.getScale());
    }
}
