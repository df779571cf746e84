package org.gemtrack.jobs.input.side;

import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Pad;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.text.TextTable;

/** Reads a small table with a row for each layer, chip or channel, such as a mask or pedestals. */
public final class ChannelTable {
    private ChannelTable() {}

    /** The values of a row, and its line. */
    public record Row(long line, List<Double> values) {}

    /**
     * Returns each row's values by its address. Without a header, the columns are those of the address and then the
     * values, in order.
     */
    public static Map<List<Integer>, Row> read(Storage storage, String file, List<Field> address, List<String> values) {
        List<String> names = Stream.concat(address.stream().map(Field::label), values.stream())
                .toList();
        try (var table = new TextTable(storage.open(file), file, Field.LAYER.label())) {
            var rows = new LinkedHashMap<List<Integer>, Row>();
            int[] columns = IntStream.range(0, names.size())
                    .map(i -> table.header().isEmpty() ? i : table.column(names.get(i)))
                    .toArray();
            boolean fits = table.header().isEmpty()
                    ? table.width() == names.size()
                    : Arrays.stream(columns).allMatch(column -> column >= 0);
            if (!fits) {
                throw new UserError(
                        "%s: expected the columns %s, but found %s",
                        file,
                        String.join(", ", names),
                        table.header().isEmpty()
                                ? table.width() + " columns and no header"
                                : String.join(", ", table.header()));
            }
            while (table.next()) {
                List<Integer> place = IntStream.range(0, address.size())
                        .mapToObj(i -> index(table, columns[i]))
                        .toList();
                List<Double> row = IntStream.range(address.size(), columns.length)
                        .mapToObj(i -> value(table, columns[i]))
                        .toList();
                if (!row.equals(rows.computeIfAbsent(place, unused -> new Row(table.line(), row)).values)) {
                    throw table.error("an earlier row gives other values for " + place);
                }
            }
            return rows;
        } catch (IOException e) {
            throw new UserError("cannot read %s: %s", file, String.valueOf(e.getMessage()));
        }
    }

    /** Returns the pad at a row's address, which has these fields. */
    public static Pad pad(List<Integer> address, List<Field> fields) {
        int chip = fields.indexOf(Field.CHIP), channel = fields.indexOf(Field.CHANNEL);
        return new Pad(chip < 0 ? Pad.NONE : address.get(chip), channel < 0 ? Pad.NONE : address.get(channel));
    }

    static int index(TextTable table, int column) {
        double index = table.number(column);
        if (index != (int) index) {
            throw table.error(column, "is not a whole number");
        }
        return (int) index;
    }

    static double value(TextTable table, int column) {
        if (!Double.isFinite(table.number(column))) {
            throw table.error(column, "is not a finite number");
        }
        return table.number(column);
    }
}
