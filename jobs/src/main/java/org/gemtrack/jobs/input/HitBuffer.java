package org.gemtrack.jobs.input;

import java.util.Arrays;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;

/** The rows of one event so far. Hits beyond its limit are counted and not kept. */
public final class HitBuffer {
    private final Key key;
    private final Field[] fields;
    private final int maxHits;
    private final double[][] values;
    private long size;
    private int file;
    private boolean joined;

    public HitBuffer(Key key, Field[] fields, int maxHits) {
        this.key = key;
        this.fields = fields;
        this.maxHits = maxHits;
        values = new double[fields.length][8];
    }

    /** Takes the number of a hit's file, and its value of each field. */
    public void add(int itsFile, double[] hit) {
        joined |= size > 0 && itsFile != file;
        file = itsFile;
        for (int i = 0; size < maxHits && i < hit.length; i++) {
            values[i] = size < values[i].length ? values[i] : Arrays.copyOf(values[i], 2 * (int) size);
            values[i][(int) size] = hit[i];
        }
        size++;
    }

    @SuppressWarnings("EnumOrdinal")
    public RawEvent event() {
        if (key.hasNull()) {
            return RawEvent.invalid(key, size, "the key is null, so these hits may be of several events");
        } else if (size > maxHits) {
            return RawEvent.tooLarge(key, size, maxHits);
        }
        var columns = new double[Field.values().length][];
        for (int i = 0; i < fields.length; i++) {
            columns[fields[i].ordinal()] = Arrays.copyOf(values[i], (int) size);
        }
        return RawEvent.of(key, (int) size, columns, joined);
    }
}
