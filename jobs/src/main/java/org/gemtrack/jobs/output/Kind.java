package org.gemtrack.jobs.output;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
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

    void write(Object value, RecordConsumer out) {
        switch (this) {
            case INT -> out.addInteger((Integer) value);
            case LONG, UNSIGNED -> out.addLong((Long) value);
            case FLOAT -> out.addFloat(((Double) value).floatValue());
            case DOUBLE -> out.addDouble((Double) value);
            case BOOLEAN -> out.addBoolean((Boolean) value);
            case STRING ->
                out.addBinary(Binary.fromConstantByteArray(((String) value).getBytes(StandardCharsets.UTF_8)));
            case BINARY ->
                out.addBinary(Binary.fromConstantByteArray(HexFormat.of().parseHex((String) value)));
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
