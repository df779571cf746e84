package org.gemtrack.jobs.output;

import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** The type of a value in a table. */
public enum Kind {
    INT,
    LONG,
    /** A {@code long} whose bits are read as unsigned. */
    UNSIGNED,
    FLOAT,
    DOUBLE,
    BOOLEAN,
    STRING;

    Type parquet(String name, Type.Repetition repetition) {
        PrimitiveTypeName primitive = switch (this) {
            case INT -> PrimitiveTypeName.INT32;
            case LONG, UNSIGNED -> PrimitiveTypeName.INT64;
            case FLOAT -> PrimitiveTypeName.FLOAT;
            case DOUBLE -> PrimitiveTypeName.DOUBLE;
            case BOOLEAN -> PrimitiveTypeName.BOOLEAN;
            case STRING -> PrimitiveTypeName.BINARY;
        };
        var type = Types.primitive(primitive, repetition);
        return switch (this) {
            case UNSIGNED -> type.as(LogicalTypeAnnotation.intType(64, false)).named(name);
            case STRING -> type.as(LogicalTypeAnnotation.stringType()).named(name);
            default -> type.named(name);
        };
    }

    /** Widens a page's statistics to its plainly encoded numbers. Texts and flags are counted as they are encoded. */
    void findRange(ByteBuffer values, int count, Statistics<?> statistics) {
        switch (this) {
            case INT ->
                IntStream.range(0, count).forEach(i -> statistics.updateStats(values.getInt(Integer.BYTES * i)));
            case LONG, UNSIGNED ->
                IntStream.range(0, count).forEach(i -> statistics.updateStats(values.getLong(Long.BYTES * i)));
            case FLOAT, DOUBLE -> findRealRange(values, count, statistics);
            case BOOLEAN, STRING -> {}
        }
    }

    private void findRealRange(ByteBuffer values, int count, Statistics<?> statistics) {
        double low = Double.POSITIVE_INFINITY, high = Double.NEGATIVE_INFINITY;
        for (int i = 0; i < count; i++) {
            double number = this == FLOAT ? values.getFloat(Float.BYTES * i) : values.getDouble(Double.BYTES * i);
            low = number < low ? number : low;
            high = number > high ? number : high;
        }
        // Parquet asks that a range which ends at zero hold both of its signs.
        for (double end : low > high ? new double[0] : new double[] {low == 0 ? -0.0 : low, high == 0 ? 0.0 : high}) {
            if (this == FLOAT) {
                statistics.updateStats((float) end);
            } else {
                statistics.updateStats(end);
            }
        }
    }
}
