package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.util.GenericArrayData;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/**
 * An SQL condition on some columns of a file. Spark parses and types it, and it is then evaluated as rows are read.
 *
 * @param stages lists of expressions, each over the values of the list before; the last has just the condition
 */
record Selection(String setting, List<InputColumn> columns, List<List<Expression>> stages) implements Serializable {
    /** Evaluates the condition on the columns' cells. With a hit's index, a list stands for that hit's value. */
    boolean test(Cell[] cells, int hit) {
        @Nullable Object[] values = new Object[cells.length];
        for (int i = 0; i < cells.length; i++) {
            Cell cell = cells[i];
            if (hit >= 0 || !cell.column.list()) {
                values[i] = forSpark(cell, cell.column.list() ? hit : 0);
            } else if (cell.size != Cell.NULL_LIST) {
                values[i] = new GenericArrayData(IntStream.range(0, Math.min(cell.size, cell.limit))
                        .mapToObj(k -> forSpark(cell, k))
                        .toArray());
            }
        }
        for (List<Expression> stage : stages) {
            var row = new GenericInternalRow(values);
            values = new Object[stage.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = stage.get(i).eval(row);
            }
        }
        return Boolean.TRUE.equals(values[0]);
    }

    private static @Nullable Object forSpark(Cell cell, int index) {
        Object value = cell.values[index];
        if (value instanceof Long bits && cell.column.type() == InputColumn.Type.UNSIGNED) {
            return Decimal.apply(Long.toUnsignedString(bits));
        }
        return value instanceof String text ? UTF8String.fromString(text) : value;
    }
}
