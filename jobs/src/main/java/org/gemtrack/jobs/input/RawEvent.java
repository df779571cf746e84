package org.gemtrack.jobs.input;

import java.io.Serializable;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Key;
import org.jspecify.annotations.Nullable;

/** An event as the input has it: a key, and a column of numbers for each field. */
@SuppressWarnings("EnumOrdinal") // A map for each event would cost more than its fit.
public final class RawEvent implements Serializable {
    private static final long serialVersionUID = 1;

    /** Why an event is not fitted. */
    public record Refusal(Cause cause, String reason) implements Serializable {}

    /** The kinds of refusal. */
    public enum Cause {
        INVALID,
        TOO_LARGE,
        DESELECTED
    }

    private final Key key;
    private final int size;
    private final double[][] columns;
    private final @Nullable Refusal refusal;
    private final long rows;

    private RawEvent(Key key, int size, double[][] columns, @Nullable Refusal refusal, long rows) {
        this.key = key;
        this.size = size;
        this.columns = columns;
        this.refusal = refusal;
        this.rows = rows;
    }

    /** Takes the columns by their fields' ordinals, and refuses the event if it numbers a layer or channel by a fraction. */
    static RawEvent of(Key key, int size, double[][] columns, long rows) {
        for (Field field : Field.ADDRESS) {
            double[] column = columns[field.ordinal()];
            for (int hit = 0; column != null && hit < size; hit++) {
                if (column[hit] != (int) column[hit] && !Double.isNaN(column[hit])) {
                    return invalid(
                            key,
                            size,
                            field.label() + " holds " + column[hit] + ", which is not a 32-bit integer",
                            rows);
                }
            }
        }
        return new RawEvent(key, size, columns, null, rows);
    }

    static RawEvent invalid(Key key, long size, String reason, long rows) {
        return refused(key, size, new Refusal(Cause.INVALID, reason), rows);
    }

    static RawEvent tooLarge(Key key, long size, int limit, long rows) {
        return refused(
                key, size, new Refusal(Cause.TOO_LARGE, size + " hits are more than input.max-hits = " + limit), rows);
    }

    static RawEvent deselected(Key key, long rows) {
        return refused(key, -1, new Refusal(Cause.DESELECTED, "it fails input.select-events"), rows);
    }

    private static RawEvent refused(Key key, long size, Refusal refusal, long rows) {
        return new RawEvent(key, (int) Math.min(size, Integer.MAX_VALUE), new double[0][], refusal, rows);
    }

    /** Returns the number of the input's rows that it came from. */
    public long rows() {
        return rows;
    }

    public boolean isSelected() {
        return refusal == null || refusal.cause != Cause.DESELECTED;
    }

    public Key key() {
        return key;
    }

    /** Returns the number of hits; negative if the event has no list of them. */
    public int size() {
        return size;
    }

    public @Nullable Refusal refusal() {
        return refusal;
    }

    /** Returns the values themselves, with NaN for null, of a field that the layout has. */
    public double[] column(Field field) {
        return columns[field.ordinal()];
    }

    /** Returns a hit's layer, chip or channel, or the number given if it has none. */
    public int index(Field field, int hit, int otherwise) {
        double[] column = columns[field.ordinal()];
        return column == null || Double.isNaN(column[hit]) ? otherwise : (int) column[hit];
    }
}
