package org.gemtrack.jobs.input;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.jspecify.annotations.Nullable;

/** Reads the keys and hits in the rows of a piece. */
final class RowReader implements Closeable {
    private static final Field[] FIELDS = Field.values();

    private record Reading(Cell cell, InputFile.Filler filler) {
        Cell read() throws IOException {
            filler.fill();
            return cell;
        }
    }

    private final Source source;
    private final Layout layout;
    private final int maxHits;
    private final InputFile.Rows rows;
    private final Reading[] key;
    private final Field[] fields;
    private final Reading[] hits;
    private final Reading[] others;

    RowReader(Piece piece, Layout layout, int maxHits, Storage storage) throws IOException {
        source = piece.source();
        this.layout = layout;
        this.maxHits = maxHits;
        rows = source.file().open(storage, piece.block(), piece.from(), piece.to());
        key = source.key().stream().map(column -> reading(column, true)).toArray(Reading[]::new);
        fields = source.fields().keySet().toArray(Field[]::new);
        hits = source.fields().values().stream()
                .map(column -> reading(column, false))
                .toArray(Reading[]::new);
        others = source.others().stream().map(column -> reading(column, true)).toArray(Reading[]::new);
    }

    private Reading reading(InputColumn column, boolean exact) {
        var cell = new Cell(column, exact, maxHits);
        if (column.index() >= 0) {
            return new Reading(cell, rows.filler(cell));
        }
        Object value = Folders.values(source.file().path()).get(column.name());
        cell.add(value);
        cell.numbers[0] = value instanceof Long number ? number : Double.NaN;
        return new Reading(cell, () -> {});
    }

    boolean next() throws IOException {
        return rows.next();
    }

    Key key() throws IOException {
        @Nullable Object[] values = new Object[key.length];
        for (int i = 0; i < key.length; i++) {
            Object value = key[i].read().values[0];
            values[i] = value == null
                    ? null
                    : convert(value, key[i].cell.column, layout.key().get(i).kind());
        }
        return new Key(values);
    }

    /** Gives a key the type that it has in all files together. */
    private Object convert(Object value, InputColumn column, Kind kind) {
        boolean unsigned = column.type() == InputColumn.Type.UNSIGNED;
        if (kind == Kind.STRING) {
            return unsigned ? Long.toUnsignedString((Long) value) : value.toString();
        } else if (kind == Kind.DOUBLE || unsigned) {
            return value;
        }
        var number = (Number) value;
        if (number.doubleValue() != (double) number.longValue() || (kind == Kind.UNSIGNED && number.longValue() < 0)) {
            throw new UserError(
                    "%s: the key %s = %s does not fit the integer type that other inputs give it; reconstruct them apart",
                    Storage.show(source.file().path()), column.name(), value);
        }
        return value instanceof Long ? value : (Object) number.longValue();
    }

    /** Reads a row that is an event. */
    @SuppressWarnings("EnumOrdinal")
    RawEvent event(Key key) throws IOException {
        var columns = new double[FIELDS.length][];
        int size = Cell.NULL_LIST;
        for (int i = 0; i < hits.length; i++) {
            Cell cell = hits[i].read();
            if (i > 0 && cell.column.type() == InputColumn.Type.NULL) {
                columns[fields[i].ordinal()] = new double[size];
                Arrays.fill(columns[fields[i].ordinal()], Double.NaN);
                continue;
            } else if (cell.size == Cell.NULL_LIST || !cell.column.list()) {
                return RawEvent.invalid(key, size, cell.column.name() + " is null");
            } else if (i > 0 && cell.size != size) {
                String first = hits[0].cell.column.name();
                return RawEvent.invalid(
                        key, size, first + " has " + size + " values, but " + cell.column.name() + " has " + cell.size);
            } else if (cell.size > maxHits) {
                return RawEvent.tooLarge(key, cell.size, maxHits);
            }
            size = cell.size;
            columns[fields[i].ordinal()] = Arrays.copyOf(cell.numbers, size);
        }
        return RawEvent.of(key, size, columns);
    }

    StoredRow others() throws IOException {
        var values = new HashMap<String, @Nullable Object>();
        for (Reading other : others) {
            Cell cell = other.read();
            Object value = !cell.column.list()
                    ? cell.values[0]
                    : cell.size < 0 ? null : Arrays.asList(Arrays.copyOf(cell.values, cell.size));
            values.put(cell.column.name().toLowerCase(Locale.ROOT), value);
        }
        return new StoredRow(values);
    }

    @Override
    public void close() throws IOException {
        rows.close();
    }
}
