package org.gemtrack.jobs.text;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Tells a title and a header from the data, in the first rows of a table.
 *
 * @param landmark the name of a column that a header is likely to have
 */
record HeaderSearch(List<List<String>> rows, String landmark) {
    /** Returns the commonest number of values in a row, the earliest of any that tie. */
    int width() {
        var counts = new LinkedHashMap<Integer, Integer>();
        rows.forEach(row -> counts.merge(row.size(), 1, Integer::sum));
        return counts.isEmpty()
                ? 0
                : Collections.max(counts.entrySet(), Map.Entry.comparingByValue())
                        .getKey();
    }

    /** Returns the header's index, or -1. It comes before the data, and whatever is above it is a title. */
    int header() {
        int width = width(), plain = -1;
        for (int index = 0; index < rows.size(); index++) {
            List<String> row = rows.get(index);
            long numbers = row.stream().filter(Numbers::isNumber).count();
            long values =
                    row.stream().filter(value -> !Numbers.isMissing(value)).count();
            if (hasLandmark(row) && (Math.abs(row.size() - width) <= 1 || rows.size() <= 3) && numbers == 0) {
                return index;
            } else if (numbers > 0 && (numbers == values ? 2 * numbers >= width : 2 * numbers > width)) {
                break;
            } else if (plain < 0 && numbers == 0 && row.size() == width && 2 * values > width) {
                plain = index;
            }
        }
        return plain;
    }

    boolean hasLandmark(List<String> names) {
        // A pixel's column may stand for its x.
        return names.stream()
                .anyMatch(name ->
                        name.equalsIgnoreCase(landmark) || (landmark.equals("x") && name.equalsIgnoreCase("column")));
    }
}
