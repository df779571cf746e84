package org.gemtrack.jobs.text;

import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the rows that spreadsheets have around their data: one of units under the header, and totals at the end. */
final class UnitsAndTotals {
    private static final Pattern UNIT = Pattern.compile("(1/)?[^#!?\\d][^#!?]{0,19}");
    private static final Pattern TOTAL = Pattern.compile(
            "(?iu)(grand |sub)?(totals?|totale|totaux|sum|summe|somme|gesamt\\w*|ergebnis|mean|average|avg|count|Σ)( .*)?[:.]?");

    /** The columns in which the first rows have mostly numbers. */
    private final BitSet numeric = new BitSet();

    UnitsAndTotals(List<List<String>> rows, int width) {
        for (int index = 0; index < width; index++) {
            int column = index;
            List<String> values = rows.stream()
                    .filter(row -> column < row.size() && !Numbers.isMissing(row.get(column)))
                    .map(row -> row.get(column))
                    .toList();
            long numbers = values.stream().filter(Numbers::isNumber).count();
            numeric.set(column, numbers > 0 && 2 * (numbers + 1) >= values.size());
        }
    }

    boolean isUnits(List<String> row) {
        return IntStream.range(0, row.size())
                        .anyMatch(column -> numeric.get(column) && !Numbers.isMissing(row.get(column)))
                && row.stream()
                        .allMatch(value -> value.isEmpty()
                                || (!Numbers.isNumber(value)
                                        && UNIT.matcher(value).matches()));
    }

    boolean isTotals(List<String> row) {
        for (int column = 0; column < row.size(); column++) {
            String value = row.get(column);
            if (!value.isEmpty()) {
                return numeric.get(column)
                        && value.charAt(0) > '9'
                        && TOTAL.matcher(value).matches();
            }
        }
        return false;
    }
}
