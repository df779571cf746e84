package org.gemtrack.jobs.input;

import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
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
    private final Reading[] eventCondition;
    private final Reading[] hitCondition;
    private @Nullable Key current;

    RowReader(Piece piece, Layout layout, int maxHits, Storage storage) throws IOException {
        source = piece.source();
        this.layout = layout;
        this.maxHits = maxHits;
        rows = source.file().open(storage, piece.block(), piece.from(), piece.to());
        key = exact(source.key());
        fields = source.fields().keySet().toArray(Field[]::new);
        hits = source.fields().values().stream()
                .map(column -> reading(column, false))
                .toArray(Reading[]::new);
        others = exact(source.others());
        eventCondition =
                exact(source.events() == null ? List.of() : source.events().columns());
        hitCondition = exact(source.hits() == null ? List.of() : source.hits().columns());
    }

    private Reading[] exact(List<InputColumn> columns) {
        return columns.stream().map(column -> reading(column, true)).toArray(Reading[]::new);
    }

    private static Cell[] read(Reading[] readings) throws IOException {
        var cells = new Cell[readings.length];
        for (int i = 0; i < cells.length; i++) {
            cells[i] = readings[i].read();
        }
        return cells;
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
        current = null;
        return rows.next();
    }

    Key key() throws IOException {
        if (current == null) {
            current = readKey();
        }
        return current;
    }

    /** Tests the selection of events. It reads the row, so it is called at most once for each. */
    boolean isSelected() throws IOException {
        return source.events() == null || source.events().test(read(eventCondition), -1);
    }

    private Key readKey() throws IOException {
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
    RawEvent event() throws IOException {
        Key key = key();
        if (!isSelected()) {
            return RawEvent.deselected(key, 1);
        }
        var columns = new double[FIELDS.length][];
        int size = Cell.NULL_LIST;
        for (int i = 0; i < hits.length; i++) {
            Cell cell = hits[i].read();
            if (i > 0 && cell.column.type() == InputColumn.Type.NULL) {
                columns[fields[i].ordinal()] = new double[size];
                Arrays.fill(columns[fields[i].ordinal()], Double.NaN);
                continue;
            } else if (cell.size == Cell.NULL_LIST || !cell.column.list() || (i > 0 && cell.size != size)) {
                return mismatch(cell, size);
            } else if (cell.size > maxHits) {
                return RawEvent.tooLarge(key, cell.size, maxHits, 1);
            }
            size = cell.size;
            columns[fields[i].ordinal()] = Arrays.copyOf(cell.numbers, size);
        }
        if (source.hits() != null) {
            Cell[] cells = read(hitCondition);
            for (Cell cell : cells) {
                if (cell.column.list() && cell.size != size) {
                    return mismatch(cell, size);
                }
            }
            for (int hit = 0; hit < size; hit++) {
                if (!source.hits().test(cells, hit)) {
                    columns[Field.X.ordinal()][hit] = Double.NaN;
                }
            }
        }
        return RawEvent.of(key, size, columns, 1);
    }

    private RawEvent mismatch(Cell cell, int size) throws IOException {
        String name = cell.column.name(), first = hits[0].cell.column.name();
        boolean absent = cell.size == Cell.NULL_LIST || !cell.column.list();
        return RawEvent.invalid(
                key(),
                size,
                absent ? name + " is null" : first + " has " + size + " values, but " + name + " has " + cell.size,
                1);
    }

    /** Reads a row that is a hit: a value for each of the layout's fields, of which x is the first. */
    void hit(double[] values) throws IOException {
        for (int i = 0; i < hits.length; i++) {
            values[i] = hits[i].read().numbers[0];
        }
        if (source.hits() != null && !source.hits().test(read(hitCondition), 0)) {
            values[0] = Double.NaN;
        }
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
