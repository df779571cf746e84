package org.gemtrack.jobs.output;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnWriter;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;

/** The type of a value in a table. */
public enum Kind {
    INT,
    LONG,
    /** A {@code long} whose bits are read as unsigned. */
    UNSIGNED,
    FLOAT,
    DOUBLE,
    BOOLEAN,
    STRING,
    /** Bytes, held as their hexadecimal digits. */
    BINARY;

    /** Returns that of a column which gemtrack wrote. */
    public static Kind of(PrimitiveType stored) {
        return Stream.of(values())
                .filter(kind ->
                        kind.parquet(stored.getName(), stored.getRepetition()).equals(stored))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("gemtrack writes no column like " + stored));
    }

    Type parquet(String name, Type.Repetition repetition) {
        var type = switch (this) {
            case INT -> Types.primitive(PrimitiveTypeName.INT32, repetition);
            case LONG, UNSIGNED -> Types.primitive(PrimitiveTypeName.INT64, repetition);
            case STRING, BINARY -> Types.primitive(PrimitiveTypeName.BINARY, repetition);
            case FLOAT, DOUBLE, BOOLEAN -> Types.primitive(PrimitiveTypeName.valueOf(name()), repetition);
        };
        return type.as(
                        this == UNSIGNED
                                ? LogicalTypeAnnotation.intType(64, false)
                                : this == STRING ? LogicalTypeAnnotation.stringType() : null)
                .named(name);
    }

    /** Takes Parquet's levels of repetition and of definition. */
    void write(Object value, int repeated, int defined, ColumnWriter out) {
        switch (this) {
            case INT -> out.write((int) value, repeated, defined);
            case LONG, UNSIGNED -> out.write((long) value, repeated, defined);
            case FLOAT -> out.write(((Double) value).floatValue(), repeated, defined);
            case DOUBLE -> out.write((double) value, repeated, defined);
            case BOOLEAN -> out.write((boolean) value, repeated, defined);
            case STRING ->
                out.write(
                        Binary.fromConstantByteArray(((String) value).getBytes(StandardCharsets.UTF_8)),
                        repeated,
                        defined);
            case BINARY ->
                out.write(Binary.fromConstantByteArray(HexFormat.of().parseHex((String) value)), repeated, defined);
        }
    }

    /** Returns the type that Spark reads such a column as. */
    DataType spark() {
        return this == UNSIGNED ? DataTypes.createDecimalType(20, 0) : DataType.fromDDL(name());
    }

    Object forSpark(Object value) {
        return switch (this) {
            case UNSIGNED -> new BigDecimal(Long.toUnsignedString((Long) value));
            case FLOAT -> ((Double) value).floatValue();
            case BINARY -> HexFormat.of().parseHex((String) value);
            default -> value;
        };
    }
}
