package org.gemtrack.jobs.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays out a table for the terminal. */
public final class Prose {
    private Prose() {}

    /** Returns the rows, with each column right-aligned. */
    public static String table(List<List<String>> rows) {
        var widths = new int[rows.get(0).size()];
        rows.forEach(row -> Arrays.setAll(
                widths, column -> Math.max(widths[column], row.get(column).length())));
        return rows.stream()
                .map(row -> IntStream.range(0, widths.length)
                        .mapToObj(column ->
                                " ".repeat(widths[column] - row.get(column).length()) + row.get(column))
                        .collect(Collectors.joining("  ")))
                .collect(Collectors.joining(System.lineSeparator()));
    }

    /** Returns a number to so many digits, without trailing zeros; a dash, if it is not finite. */
    public static String number(double value, int digits) {
        if (!Double.isFinite(value)) {
            return "-";
        }
        BigDecimal rounded =
                new BigDecimal(value).round(new MathContext(digits)).stripTrailingZeros();
        return value == 0 || (Math.abs(value) > 1e-5 && Math.abs(value) < 1e12)
                ? rounded.toPlainString()
                : rounded.toString();
    }

    /** Returns a number without only what a change of unit adds to it. */
    public static String exact(double value) {
        return number(value, 14);
    }

    /** With an error, a value has as many decimals as two digits of that. */
    public static String measured(double value, double error) {
        if (!(error > 0)) {
            return number(value, 3);
        }
        int decimals = Math.max(0, 1 - (int) Math.floor(Math.log10(error)));
        return String.format(Locale.ROOT, "%." + decimals + "f ± %." + decimals + "f", value, error);
    }

    /** Returns the first dozen of some names, and how many more there are. */
    public static String some(List<String> names) {
        int shown = Math.min(12, names.size());
        return String.join(", ", names.subList(0, shown))
                + (shown < names.size() ? " and " + (names.size() - shown) + " more" : "");
    }

    public static String firstLine(String text) {
        return text.strip().lines().findFirst().orElse("");
    }

    /** Returns what follows a heading to name its unit, which is nothing if that is not known. */
    public static String in(String unit) {
        return unit.equals("input units") ? "" : " (" + unit + ")";
    }
}
