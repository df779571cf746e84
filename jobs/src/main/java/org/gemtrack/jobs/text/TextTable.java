package org.gemtrack.jobs.text;

import com.fasterxml.jackson.core.io.NumberInput;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.gemtrack.jobs.text.Lines.Line;
import org.jspecify.annotations.Nullable;

/**
 * A table in a text file, read row by row. Its first lines show its separator and its header. Every later line is a row,
 * a comment, blank, or an error that gives its number.
 */
public final class TextTable implements Closeable {
    private static final int LINES_AHEAD = 200;
    private static final int LONGEST_SHOWN = 40;

    private final Lines lines;
    private final Deque<Line> ahead = new ArrayDeque<>();
    private final Separator separator;
    private final Numbers numbers;
    private final List<List<String>> sample;
    private final List<String> header;
    private final int width;
    private final UnitsAndTotals margins;
    private final List<String> units;
    private final List<String> remarks = new ArrayList<>();

    private long totalsLine;
    private List<String> row = List.of();
    private long line;

    /**
     * Reads up to the first row.
     *
     * @param landmark the name of a column, which tells the header from a title or an ordinary comment
     */
    public TextTable(InputStream in, String name, String landmark) throws IOException {
        lines = new Lines(in, name);
        var comments = new TreeMap<Long, String>();
        for (int kept = 0; ahead.size() < LINES_AHEAD && kept < Lines.LONGEST; ) {
            Line next = lines.next();
            if (next == null) {
                break;
            } else if (isContent(next.text())) {
                ahead.add(next);
                kept += next.text().length();
            } else if (next.text().contains("#") && comments.size() < LINES_AHEAD) {
                comments.put(next.number(), next.text().substring(next.text().indexOf('#') + 1));
            }
        }
        separator = Separator.of(ahead.stream().map(Line::text).toList());
        var first = new HeaderSearch(
                ahead.stream().map(next -> separator.split(next.text())).toList(), landmark);
        width = first.width();
        int headerAt = first.header();

        List<List<String>> rows =
                first.rows().subList(headerAt + 1, first.rows().size());
        margins = new UnitsAndTotals(rows, width);
        header = headerAt >= 0 ? first.rows().get(headerAt) : commented(comments, first);
        for (int skipped = 0; skipped <= headerAt; skipped++) {
            ahead.remove();
        }
        units = !header.isEmpty() && !rows.isEmpty() && margins.isUnits(rows.get(0)) ? rows.get(0) : header;
        if (!units.equals(header)) {
            remarks.add(name + ":" + ahead.getFirst().number() + " was taken for a row of units, and passed over: "
                    + String.join(" ", units).strip() + ". Numbers are read as they are; input.scale converts them.");
        }
        header.stream()
                .filter(column -> column.indexOf(Lines.UNDECODED) >= 0)
                .forEach(column -> remarks.add(name + ": the column " + show(column)
                        + " was passed over, since its name is not UTF-8. If it is needed, save the file as UTF-8."));
        sample = rows.stream()
                .filter(values -> !values.equals(units) && !margins.isTotals(values))
                .toList();
        numbers = new Numbers(sample.stream().flatMap(List::stream), separator);
    }

    /** gnuplot and NumPy write the header as a comment. */
    private List<String> commented(SortedMap<Long, String> comments, HeaderSearch first) {
        return comments
                .headMap(ahead.isEmpty() ? Long.MAX_VALUE : ahead.getFirst().number())
                .values()
                .stream()
                .flatMap(text -> Stream.of(
                        separator.split(text.strip()), List.of(text.strip().split("[\\s,;]+"))))
                .filter(names -> first.hasLandmark(names) && (names.size() == width || ahead.isEmpty()))
                .reduce((earlier, later) -> later)
                .orElse(List.of());
    }

    /** A spreadsheet writes an empty row as separators, may put a comment in quotes, and may name its separator. */
    private static boolean isContent(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c > ' ' && ",;|\"".indexOf(c) < 0) {
                return c == '#'
                        ? !(Separator.isComment(text.substring(i))
                                && text.substring(0, i).matches("\\s*\"?"))
                        : !(c == 's' && text.matches("\"?sep=.\"?"));
            }
        }
        return false;
    }

    /** Returns the columns' names; none, if the file has no header. */
    public List<String> header() {
        return header;
    }

    public int width() {
        return header.isEmpty() ? width : header.size();
    }

    /** Returns the column of a name, in any letter case, or -1. */
    public int column(String name) {
        int[] found = IntStream.range(0, header.size())
                .filter(column -> header.get(column).equalsIgnoreCase(name))
                .toArray();
        if (found.length > 1) {
            throw lines.error(1, "two columns are named " + name + "; rename one");
        }
        return found.length == 0 ? -1 : found[0];
    }

    /** Returns the values that the first rows have in a column, but for missing ones. */
    public List<String> sample(int column) {
        return sample.stream()
                .filter(values -> column < values.size())
                .map(values -> values.get(column))
                .filter(value -> !Numbers.isMissing(value))
                .toList();
    }

    /** Moves to the next row; false at the end. */
    public boolean next() throws IOException {
        for (Line next = nextLine(); next != null; next = nextLine()) {
            line = next.number();
            if (!isContent(next.text())) {
                continue;
            }
            row = separator.split(joined(next.text()));
            // Files that were joined repeat their header.
            if (row.equals(header) || row.equals(units)) {
                totalsLine = 0;
            } else if (margins.isTotals(row)) {
                totalsLine = line;
                remarks.add(lines.name + ":" + line + " was taken for a row of totals, and passed over.");
            } else if (totalsLine > 0) {
                throw lines.error(totalsLine, "a row of totals is followed by more data; remove it");
            } else {
                if (row.size() < width()
                        || (row.size() > width()
                                && !String.join("", row.subList(width(), row.size()))
                                        .isEmpty())) {
                    throw error(
                            "expected " + width() + " values, but found " + row.size() + " in " + show(next.text()));
                }
                return true;
            }
        }
        return false;
    }

    /** Returns what was passed over so far, in words. */
    public List<String> remarks() {
        return remarks;
    }

    public long line() {
        return line;
    }

    /** Reads to the end, or until each of some columns has had a value, and returns the first of each that had. */
    public Map<Integer, String> firstValues(Set<Integer> columns) throws IOException {
        var first = new HashMap<Integer, String>();
        while (first.size() < columns.size() && next()) {
            columns.stream()
                    .filter(column -> !Numbers.isMissing(row.get(column)))
                    .forEach(column -> first.putIfAbsent(column, row.get(column)));
        }
        return first;
    }

    /** Joins the lines of a quoted value that has several. */
    private String joined(String start) throws IOException {
        String text = start;
        for (int count = 0; separator.isOpen(text); count++) {
            Line more = nextLine();
            if (more == null || count > LINES_AHEAD || text.length() > Lines.LONGEST) {
                throw error("a quote is never closed");
            }
            text += " " + more.text();
        }
        return text;
    }

    private @Nullable Line nextLine() throws IOException {
        return ahead.isEmpty() ? lines.next() : ahead.remove();
    }

    /** Returns a value of the current row; null if it is empty. Two that were not wholly decoded could pass for one. */
    public @Nullable String text(int column) {
        if (row.get(column).indexOf(Lines.UNDECODED) >= 0) {
            throw error(column, "is not UTF-8; save the file as UTF-8");
        }
        return row.get(column).isEmpty() ? null : row.get(column);
    }

    /** Returns a number of the current row; NaN if it is missing. */
    public double number(int column) {
        return NumberInput.parseDouble(spelled(column), /* useFastParser= */ true);
    }

    /** Returns a whole number of the current row, exactly, in 64 bits with or without a sign; null if it is missing. */
    public @Nullable Long whole(int column, boolean unsigned) {
        String number = spelled(column);
        if (number.equals("NaN")) {
            return null;
        } else if (number.length() < 19 && StringUtils.isNumeric(number)) {
            return Long.valueOf(number);
        }
        double value = Double.parseDouble(number);
        if (!(Math.abs(value) < 1e20) || value != Math.rint(value)) {
            throw error(column, "is not a whole number, as those of the first rows are");
        }
        BigInteger whole = value == 0 ? BigInteger.ZERO : new BigDecimal(number).toBigInteger();
        if (whole.bitLength() > (unsigned ? 64 : 63) || (unsigned && value < 0)) {
            throw error(column, "does not fit the 64-bit integers of the first rows");
        }
        return whole.longValue();
    }

    /** Returns true or false, in any letter case; null if it is missing. */
    public @Nullable Boolean flag(int column) {
        String value = row.get(column);
        if (!Numbers.isMissing(value) && !value.matches("(?i)true|false")) {
            throw error(column, "is neither true nor false");
        }
        return Numbers.isMissing(value) ? null : Boolean.valueOf(value);
    }

    private String spelled(int column) {
        try {
            return numbers.spell(row.get(column));
        } catch (NumberFormatException e) {
            throw error(column, String.valueOf(e.getMessage()));
        }
    }

    /** Returns an error about a value of the current row. */
    public TextError error(int column, String problem) {
        return error(show(row.get(column)) + " in column " + (header.isEmpty() ? "" + (column + 1) : header.get(column))
                + " " + problem);
    }

    /** Returns an error about the current row. */
    public TextError error(String problem) {
        return lines.error(line, problem);
    }

    /** Quotes the start of a text, for a message. */
    public static String show(String text) {
        return "\"" + (text.length() > LONGEST_SHOWN ? text.substring(0, LONGEST_SHOWN) + "..." : text) + "\"";
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
