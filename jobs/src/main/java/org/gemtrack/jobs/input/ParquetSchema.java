package org.gemtrack.jobs.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;

/** Names and types the leaves of a Parquet schema as their writer saw them. */
final class ParquetSchema {
    static final String FLOAT16 = "float16";

    private ParquetSchema() {}

    static List<InputColumn> columns(MessageType schema) {
        var columns = new ArrayList<InputColumn>();
        for (ColumnDescriptor leaf : schema.getColumns()) {
            int depth = leaf.getMaxRepetitionLevel();
            String description = "list of ".repeat(Math.max(0, depth - 1)) + describe(leaf.getPrimitiveType());
            InputColumn.Type type = depth > 1 ? InputColumn.Type.UNREADABLE : type(description);
            columns.add(new InputColumn(name(schema, leaf.getPath()), type, depth > 0, description, columns.size()));
        }
        return columns;
    }

    /** Leaves out the levels that wrap a list's elements, whatever their writer calls them. */
    private static String name(MessageType schema, String[] path) {
        var name = new StringJoiner(".");
        for (int depth = 0, wrappers = 0; depth < path.length; depth++) {
            Type type = schema.getType(Arrays.copyOf(path, depth + 1));
            if (wrappers > 0) {
                wrappers--;
            } else {
                name.add(path[depth]);
            }
            if (LogicalTypeAnnotation.listType().equals(type.getLogicalTypeAnnotation())) {
                Type repeated = type.asGroupType().getType(0);
                wrappers = !repeated.isPrimitive() && repeated.asGroupType().getFieldCount() == 1 ? 2 : 1;
            }
        }
        return name.toString();
    }

    private static String describe(PrimitiveType type) {
        LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
        if (logical instanceof IntLogicalTypeAnnotation integer) {
            return (integer.isSigned() ? "int" : "uint") + integer.getBitWidth();
        } else if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
            return "decimal(" + decimal.getPrecision() + "," + decimal.getScale() + ")";
        } else if (logical != null && logical.toString().equals("UNKNOWN")) {
            return "null";
        }
        return switch (type.getPrimitiveTypeName()) {
            case BINARY -> "string";
            case FIXED_LEN_BYTE_ARRAY -> type.getTypeLength() == 2 ? FLOAT16 : "bytes";
            default -> type.getPrimitiveTypeName().name().toLowerCase(Locale.ROOT);
        };
    }

    /** Spark writes a uint64 back as decimal(20,0). */
    private static InputColumn.Type type(String description) {
        return switch (description) {
            case "uint64", "decimal(20,0)" -> InputColumn.Type.UNSIGNED;
            case "boolean" -> InputColumn.Type.BOOLEAN;
            case "string" -> InputColumn.Type.TEXT;
            case "null" -> InputColumn.Type.NULL;
            case FLOAT16, "bytes", "int96" -> InputColumn.Type.UNREADABLE;
            default ->
                description.contains("int") || description.endsWith(",0)")
                        ? InputColumn.Type.INTEGER
                        : InputColumn.Type.REAL;
        };
    }

    /** Returns the definition level from which a leaf's list has an element; 0 if it is in no list. */
    static int elementLevel(MessageType schema, ColumnDescriptor leaf) {
        for (int depth = 1; depth <= leaf.getPath().length; depth++) {
            String[] path = Arrays.copyOf(leaf.getPath(), depth);
            if (schema.getType(path).isRepetition(Type.Repetition.REPEATED)) {
                return schema.getMaxDefinitionLevel(path);
            }
        }
        return 0;
    }

    /** Returns the schema with just one leaf. */
    static MessageType only(MessageType schema, ColumnDescriptor leaf) {
        return new MessageType(schema.getName(), only(schema, leaf.getPath(), 0));
    }

    private static Type only(GroupType group, String[] path, int depth) {
        Type child = group.getType(path[depth]);
        return child.isPrimitive()
                ? child
                : child.asGroupType().withNewFields(only(child.asGroupType(), path, depth + 1));
    }
}
