package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.Arrays;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.jspecify.annotations.Nullable;

/**
 * An event as the input has it: a key, and a column of numbers for each field.
 *
 * @param size the number of hits; negative if the event has no list of them
 * @param columns by their fields' ordinals, with NaN for null
 * @param files those that its rows came from
 * @param time that from which its hits' times are counted; null if they have none
 */
@SuppressWarnings({"EnumOrdinal", "ArrayRecordComponent"}) // A map for each event would cost more than its fit.
public record RawEvent(
        Key key,
        int size,
        double[][] columns,
        @Nullable Refusal refusal,
        Files files,
        @Nullable Number time) implements Serializable {
    /** Why an event is not fitted: it is too large, or else invalid. */
    public record Refusal(boolean tooLarge, String reason) implements Serializable {}

    /** Where an event's rows are. */
    public enum Files {
        ONE,
        /** Several files each have a part. */
        SEVERAL,
        /** Several files each have hits in nearly all of its layers, as if each had an event of that number. */
        EACH_WHOLE
    }

    public boolean joined() {
        return files != Files.ONE;
    }

    /** Refuses an event that numbers a layer or channel by a fraction. */
    public static RawEvent of(Key key, int size, double[][] columns, Files files) {
        for (Field field : Field.ADDRESS) {
            double[] column = columns[field.ordinal()];
            for (int hit = 0; column != null && hit < size; hit++) {
                if (column[hit] != (int) column[hit] && !Double.isNaN(column[hit])) {
                    return invalid(
                            key, size, field.label() + " holds " + column[hit] + ", which is not a 32-bit integer");
                }
            }
        }
        return new RawEvent(key, size, columns, null, files, null);
    }

    RawEvent at(Number start) {
        return new RawEvent(key, size, columns, refusal, files, start);
    }

    /** Counts the hits' times from the first, given what they are counted from now. Whole numbers stay exact. */
    RawEvent fromFirstHit(long origin, boolean whole) {
        double[] times = refusal == null ? column(Field.TIME) : new double[0];
        double first = Arrays.stream(times).filter(Double::isFinite).min().orElse(Double.NaN);
        Arrays.setAll(times, hit -> times[hit] - first);
        return Double.isNaN(first) ? this : whole ? at(origin + (long) first) : at(first);
    }

    static RawEvent invalid(Key key, long size, String reason) {
        return refused(key, size, new Refusal(false, reason));
    }

    static RawEvent tooLarge(Key key, long size, int limit) {
        return refused(key, size, new Refusal(true, size + " hits are more than input.max-hits = " + limit));
    }

    private static RawEvent refused(Key key, long size, Refusal refusal) {
        return new RawEvent(key, (int) Math.min(size, Integer.MAX_VALUE), new double[0][], refusal, Files.ONE, null);
    }

    /** Returns the values themselves; null for a field that the layout lacks. */
    public double[] column(Field field) {
        return columns[field.ordinal()];
    }

    /** Returns a hit's layer, chip or channel, or the number given if it has none. */
    public int index(Field field, int hit, int otherwise) {
        double[] column = columns[field.ordinal()];
        return column == null || Double.isNaN(column[hit]) ? otherwise : (int) column[hit];
    }
}
