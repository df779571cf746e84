package org.gemtrack.jobs.input;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One column's content in the current row: a list, or a single value. It is reused from row to row. */
final class Cell {
    static final int NULL_LIST = -1;

    final InputColumn column;

    /** Whether {@link #values} are wanted, as for a key. Hits need only {@link #numbers}. */
    final boolean exact;

    /** Values beyond this many are counted and not kept. */
    final int limit;

    int size;

    /** NaN stands for null. */
    double[] numbers = new double[1];

    /** Each a Long, Double, Boolean, String or null. */
    @Nullable
    Object[] values = new Object[1];

    Cell(InputColumn column, boolean exact, int limit) {
        this.column = column;
        this.exact = exact;
        this.limit = limit;
    }

    void add(double number) {
        if (size < limit) {
            if (size == numbers.length) {
                numbers = Arrays.copyOf(numbers, 2 * size);
            }
            numbers[size] = number;
        }
        size++;
    }

    void add(double[] more, int from, int count) {
        if (size + count <= limit) {
            if (size + count > numbers.length) {
                numbers = Arrays.copyOf(numbers, 2 * (size + count));
            }
            System.arraycopy(more, from, numbers, size, count);
        }
        size += count;
    }

    void add(@Nullable Object value) {
        if (size < limit) {
            if (size == values.length) {
                values = Arrays.copyOf(values, 2 * size);
            }
            values[size] = value;
        }
        size++;
    }
}
