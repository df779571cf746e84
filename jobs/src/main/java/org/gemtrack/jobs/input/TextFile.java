package org.gemtrack.jobs.input;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.text.TextError;
import org.gemtrack.jobs.text.TextTable;

/** A text table with a header, and a row for each hit. Its first rows give each column's type. */
record TextFile(Path path, long bytes, Content content, String landmark, List<InputColumn> columns)
        implements InputFile {
    /** Only to size the shuffle. Gzip leaves about a third. */
    private static final int VALUE_BYTES = 5, GZIP_RATIO = 3;

    /** Opens the text, as often as it is needed. */
    interface Content extends Serializable {
        InputStream open(Storage storage) throws IOException;
    }

    /** Takes the name of a column that the header should have. */
    static TextFile of(Path path, long bytes, Content content, String landmark, Storage storage) throws IOException {
        try (var table = new TextTable(content.open(storage), Storage.show(path), landmark)) {
            if (table.header().isEmpty()) {
                throw new BadFile(
                        path,
                        table.width() == 0
                                ? "the file holds no table"
                                : "this is neither Parquet nor a text table with a header; name its columns in a first line such as \"event x y\"");
            }
            List<InputColumn> columns = IntStream.range(0, table.width())
                    .mapToObj(index -> column(table.header().get(index), table.sample(index), index))
                    .toList();
            return new TextFile(path, bytes, content, landmark, columns);
        } catch (TextError e) {
            throw new BadFile(path, e);
        }
    }

    /** A word among numbers is a mistake, to be reported with its line, and does not make the column text. */
    private static InputColumn column(String name, List<String> sample, int index) {
        List<String> numbers = sample.stream().filter(TextTable::isNumber).toList();
        if (2 * numbers.size() < sample.size()) {
            return sample.stream().allMatch(value -> value.matches("(?i)true|false"))
                    ? new InputColumn(name, InputColumn.Type.BOOLEAN, false, "boolean", index)
                    : new InputColumn(
                            name, InputColumn.Type.TEXT, false, "text such as " + TextTable.show(sample.get(0)), index);
        }
        boolean whole = numbers.stream()
                .allMatch(value -> value.matches("(?i)[-+]?\\d+([.,]0*)?|.*e\\+?\\d+") && isWhole(value));
        boolean huge = whole
                && numbers.stream().anyMatch(value -> value.matches("\\d+") && new BigInteger(value).bitLength() > 63);
        return new InputColumn(
                name,
                huge ? InputColumn.Type.UNSIGNED : whole ? InputColumn.Type.INTEGER : InputColumn.Type.REAL,
                false,
                "number",
                index);
    }

    private static boolean isWhole(String value) {
        return Double.parseDouble(value.replace(',', '.')) % 1 == 0;
    }

    @Override
    public List<Long> blocks() {
        return List.of(
                1 + bytes * (path.getName().endsWith(".gz") ? GZIP_RATIO : 1) / (VALUE_BYTES * (long) columns.size()));
    }

    @Override
    public boolean isCounted() {
        return false;
    }

    @Override
    public Rows open(Storage storage, int block, long from, long to) throws IOException {
        var table = new TextTable(content.open(storage), Storage.show(path), landmark);
        return new Rows() {
            @Override
            public boolean next() throws IOException {
                try {
                    return table.next();
                } catch (TextError e) {
                    throw new BadFile(path, e);
                }
            }

            @Override
            public Filler filler(Cell cell) {
                return () -> {
                    try {
                        fill(cell, table);
                    } catch (TextError e) {
                        throw new BadFile(path, e);
                    }
                };
            }

            @Override
            public void close() throws IOException {
                table.close();
            }
        };
    }

    private static void fill(Cell cell, TextTable table) {
        int index = cell.column.index();
        cell.size = 0;
        if (!cell.exact) {
            cell.add(table.number(index));
            return;
        }
        cell.add(
                switch (cell.column.type()) {
                    case TEXT -> table.text(index);
                    case BOOLEAN -> table.flag(index);
                    case REAL -> Double.isNaN(table.number(index)) ? null : (Object) table.number(index);
                    default -> table.whole(index, cell.column.type() == InputColumn.Type.UNSIGNED);
                });
    }
}
