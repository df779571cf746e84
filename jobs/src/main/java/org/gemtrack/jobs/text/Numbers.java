package org.gemtrack.jobs.text;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads the numbers of one file, which must all have the same decimal mark. */
public final class Numbers {
    private static final Pattern NUMBER = Pattern.compile("(?i)[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([ed][-+]?\\d++)?");
    private static final Pattern MISSING = Pattern.compile("(?i)|[-+]?nan|na|#?n/a|null|none|\\\\n");
    private static final Pattern INFINITE = Pattern.compile("(?i)[-+]?inf(inity)?");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2},\\d{3}");

    private final boolean commasAreDecimal;
    private char mark;

    /** Takes the file's first values, which may settle what a comma means. Between semicolons, it is decimal. */
    Numbers(Stream<String> first, Separator separator) {
        commasAreDecimal = separator.isSemicolon()
                || first.anyMatch(value -> value.contains(",")
                        && isNumber(value)
                        && !THOUSANDS.matcher(value).matches());
    }

    public static boolean isNumber(String value) {
        return NUMBER.matcher(value).matches();
    }

    static boolean isMissing(String value) {
        return (value.isEmpty() || !Character.isDigit(value.charAt(value.length() - 1)))
                && MISSING.matcher(value).matches();
    }

    /**
     * Returns a number as Java spells it, or NaN for a missing value.
     *
     * @throws NumberFormatException saying what is wrong with it
     */
    String spell(String value) {
        boolean point = false, plain = !value.isEmpty() && Character.isDigit(value.charAt(value.length() - 1));
        for (int i = 0; i < value.length() && plain; i++) {
            char c = value.charAt(i);
            plain = (c >= '0' && c <= '9') || (c == '.' && !point) || (c == '-' && i == 0);
            point |= c == '.';
        }
        if (!plain) {
            return spellUnusual(value.replaceFirst("\\s+#.*", ""));
        } else if (point) {
            useMark('.');
        }
        return value;
    }

    private String spellUnusual(String value) {
        if (isMissing(value)) {
            return "NaN";
        } else if (INFINITE.matcher(value).matches()) {
            return value.startsWith("-") ? "-Infinity" : "Infinity";
        } else if (!isNumber(value)) {
            throw new NumberFormatException("is not a number");
        } else if (value.contains(",")
                && mark != ','
                && !commasAreDecimal
                && THOUSANDS.matcher(value).matches()) {
            throw new NumberFormatException(
                    "is ambiguous, for its comma may mark decimals or thousands; save the file with decimal points and no separators of thousands");
        } else if (value.contains(",") || value.contains(".")) {
            useMark(value.contains(",") ? ',' : '.');
        }
        return value.replace(',', '.').replace('d', 'e').replace('D', 'e');
    }

    private void useMark(char used) {
        if (mark != 0 && mark != used) {
            throw new NumberFormatException("has '" + used + "' where earlier numbers have '" + mark
                    + "'; save the file with one decimal mark and no separators of thousands");
        }
        mark = used;
    }
}
