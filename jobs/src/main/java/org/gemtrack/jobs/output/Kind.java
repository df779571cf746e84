package org.gemtrack.jobs.output;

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
}
