package org.gemtrack.jobs.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.io.api.PrimitiveConverter;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** Decodes one leaf of a row group into a cell. */
final class ParquetColumn {
    private final Cell cell;
    private final ColumnReader reader;
    private final PrimitiveTypeName physical;
    private final @Nullable DecimalLogicalTypeAnnotation decimal;
    private final boolean unsigned;
    private final int elementLevel;
    private final int valueLevel;
    private long next;

    ParquetColumn(Cell cell, ColumnDescriptor leaf, int elementLevel, PageReader pages) {
        this.cell = cell;
        this.elementLevel = elementLevel;
        reader = new ColumnReaderImpl(leaf, pages, new PrimitiveConverter() {}, null);
        physical = leaf.getPrimitiveType().getPrimitiveTypeName();
        decimal = leaf.getPrimitiveType().getLogicalTypeAnnotation() instanceof DecimalLogicalTypeAnnotation type
                ? type
                : null;
        unsigned = cell.column.description().startsWith("uint");
        valueLevel = leaf.getMaxDefinitionLevel();
    }

    /** Reads a row, which must come after the last one read. */
    void read(long row) {
        for (; next < row; next++) {
            do {
                if (reader.getCurrentDefinitionLevel() == valueLevel) {
                    reader.skip();
                }
                reader.consume();
            } while (reader.getCurrentRepetitionLevel() > 0);
        }
        next++;
        cell.size = 0;
        do {
            int level = reader.getCurrentDefinitionLevel();
            if (level < elementLevel) {
                cell.size = level == elementLevel - 1 ? 0 : Cell.NULL_LIST;
            } else if (cell.exact) {
                cell.add(level == valueLevel ? value() : null);
            } else {
                cell.add(level == valueLevel ? number() : Double.NaN);
            }
            reader.consume();
        } while (reader.getCurrentRepetitionLevel() > 0);
    }

    private double number() {
        if (decimal != null) {
            return decimal(decimal).doubleValue();
        } else if (physical == PrimitiveTypeName.FLOAT) {
            return reader.getFloat();
        } else if (physical == PrimitiveTypeName.DOUBLE) {
            return reader.getDouble();
        }
        long whole = whole();
        return unsigned && whole < 0 ? 0x1p64 + whole : whole;
    }

    private Object value() {
        return switch (cell.column.type()) {
            case BOOLEAN -> reader.getBoolean();
            case TEXT -> reader.getBinary().toStringUsingUTF8();
            case REAL -> number();
            default -> decimal == null ? whole() : bits(decimal(decimal).toBigInteger());
        };
    }

    private long bits(BigInteger value) {
        return cell.column.type() == InputColumn.Type.UNSIGNED
                ? Long.parseUnsignedLong(value.toString())
                : value.longValueExact();
    }

    private long whole() {
        if (physical == PrimitiveTypeName.INT64) {
            return reader.getLong();
        }
        return unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger();
    }

    private BigDecimal decimal(DecimalLogicalTypeAnnotation type) {
        return physical == PrimitiveTypeName.INT32 || physical == PrimitiveTypeName.INT64
                ? BigDecimal.valueOf(whole(), type.getScale())
                : new BigDecimal(new BigInteger(reader.getBinary().getBytes()), type.getScale());
    }
}
