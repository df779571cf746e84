package org.gemtrack.jobs.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.jspecify.annotations.Nullable;

/** The rows of one event so far. Hits beyond its limit are counted and not kept. */
public final class HitBuffer {
    private final Key key;
    private final Field[] fields;
    private final int maxHits;
    private final double[][] values;
    private long size;
    private int file;

    /** Where the rows of each file but the first begin. */
    private final List<Integer> cuts = new ArrayList<>();

    public HitBuffer(Key key, Field[] fields, int maxHits) {
        this.key = key;
        this.fields = fields;
        this.maxHits = maxHits;
        values = new double[fields.length][8];
    }

    /** Takes the number of a hit's file, and its value of each field. */
    public void add(int itsFile, double[] hit) {
        if (size > 0 && size < maxHits && itsFile != file) {
            cuts.add((int) size);
        }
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
        return RawEvent.of(
                key, (int) size, columns, cuts.isEmpty() ? RawEvent.Files.ONE : files(columns[Field.LAYER.ordinal()]));
    }

    private RawEvent.Files files(double @Nullable [] layers) {
        if (layers == null) {
            return RawEvent.Files.SEVERAL;
        }
        double nearlyAll = Math.max(3, 0.8 * Arrays.stream(layers).distinct().count());
        long whole = IntStream.rangeClosed(0, cuts.size())
                .filter(k -> Arrays.stream(
                                        layers,
                                        k == 0 ? 0 : cuts.get(k - 1),
                                        k == cuts.size() ? layers.length : cuts.get(k))
                                .distinct()
                                .count()
                        >= nearlyAll)
                .count();
        return whole > 1 ? RawEvent.Files.EACH_WHOLE : RawEvent.Files.SEVERAL;
    }
}
