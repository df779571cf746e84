package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.stream.EventCutter;
import org.jspecify.annotations.Nullable;

/** Cuts the sorted rows of a {@link HitStream} into events. A row has any run, the fields, its place in the order, and its frame. */
@SuppressWarnings("EnumOrdinal") // A map for each event would cost more than its fit.
final class StreamEvents implements Iterator<RawEvent> {
    /** Takes what reads a row's run, and the delays in ns. */
    record Rules(Layout layout, RowAdapter runs, EventCutter cutter, Map<Integer, Double> delays, int maxHits)
            implements Serializable {}

    private final Rules rules;
    private final Iterator<InternalRow> rows;
    private final Field[] fields;
    private final int first, order;
    private final boolean whole;
    private final Deque<RawEvent> ready = new ArrayDeque<>();

    // The hits since the last gap.
    private Key run = Key.NONE;
    private long frame;
    private int size;
    private long[] ticks = new long[64], wholeTimes = new long[64];
    private final double[][] values;

    /** The hits of the current run that have no time. */
    private long timeless;

    StreamEvents(Rules rules, Iterator<InternalRow> rows) {
        this.rules = rules;
        this.rows = rows;
        fields = rules.layout.fields().toArray(Field[]::new);
        first = rules.layout.key().size() - 1;
        order = first + fields.length;
        whole = rules.layout.time() == Kind.LONG;
        values = new double[fields.length][ticks.length];
    }

    @Override
    public boolean hasNext() {
        while (ready.isEmpty() && rows.hasNext()) {
            add(rows.next());
        }
        if (ready.isEmpty()) {
            finish();
        }
        return !ready.isEmpty();
    }

    @Override
    public RawEvent next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return ready.remove();
    }

    private void add(InternalRow row) {
        Key own = first == 0 ? run : rules.runs.key(row);
        if (!own.equals(run)) {
            finish();
            run = own;
        }
        if (RowAdapter.isNull(row, order)) {
            timeless++;
            return;
        }
        long itsFrame = RowAdapter.whole(row, order + 1),
                time = RowAdapter.whole(row, order) - itsFrame * 2 * rules.cutter.margin();
        if (size > 0 && (itsFrame != frame || time - ticks[size - 1] > rules.cutter.gap())) {
            finish();
        }
        if (size == ticks.length) {
            ticks = Arrays.copyOf(ticks, 2 * size);
            wholeTimes = Arrays.copyOf(wholeTimes, 2 * size);
            Arrays.setAll(values, i -> Arrays.copyOf(values[i], 2 * size));
        }
        for (int i = 0; i < fields.length; i++) {
            if (whole && fields[i] == Field.TIME) {
                wholeTimes[size] = RowAdapter.whole(row, first + i);
            } else {
                values[i][size] = RowAdapter.real(row, first + i);
            }
        }
        frame = itsFrame;
        ticks[size++] = time;
    }

    private void finish() {
        if (timeless > 0) {
            ready.add(RawEvent.invalid(key(null), timeless, "these hits have no time, so they are in no event"));
        }
        int[] cuts = rules.cutter.forcedCuts(ticks, size);
        for (int k = 0; k <= cuts.length && size > 0; k++) {
            int from = k == 0 ? 0 : cuts[k - 1];
            if (Math.floorDiv(ticks[from], rules.cutter.frame()) == frame) {
                ready.add(event(from, k == cuts.length ? size : cuts[k]));
            }
        }
        timeless = size = 0;
    }

    private Key key(@Nullable Number time) {
        return new Key(first == 0 ? new Object[] {time} : new Object[] {run.get(0), time});
    }

    private RawEvent event(int from, int to) {
        var columns = new double[Field.values().length][];
        for (int i = 0; i < fields.length; i++) {
            columns[fields[i].ordinal()] = Arrays.copyOfRange(values[i], from, to);
        }
        double[] times = columns[Field.TIME.ordinal()], layers = columns[Field.LAYER.ordinal()];
        double real = Double.POSITIVE_INFINITY;
        for (int hit = 0; !whole && hit < times.length; hit++) {
            real = Math.min(
                    real,
                    times[hit]
                            - (layers == null ? 0 : rules.delays.getOrDefault((int) layers[hit], 0.0))
                                    / rules.layout.tick());
        }
        for (int hit = 0; hit < times.length; hit++) {
            times[hit] = whole ? (double) (wholeTimes[from + hit] - ticks[from]) : times[hit] - real;
        }
        Number start = whole ? (Number) ticks[from] : (Number) real;
        return (times.length > rules.maxHits
                        ? RawEvent.tooLarge(key(start), times.length, rules.maxHits)
                        : RawEvent.of(key(start), times.length, columns, RawEvent.Files.ONE))
                .at(start);
    }
}
