package org.gemtrack.jobs.text;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What parts the values of a line. */
final class Separator {
    private static final char SPACES = ' ';
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern WORD = Pattern.compile("\"([^\"]*+)\"|\\S++");

    private static final Pattern COMMENT = Pattern.compile("#(?!N/A|[A-Z/0]+[!?])");

    private final char mark;
    private @Nullable CsvParser parser;

    private Separator(char mark) {
        this.mark = mark;
    }

    /** Chooses the mark that most of some lines have. A comma may also be a decimal one, and a tab mere spacing. */
    static Separator of(List<String> lines) {
        List<String> bare = lines.stream()
                .map(line -> QUOTED.matcher(line).replaceAll("q").replaceFirst("\\s#.*", ""))
                .toList();
        for (char mark : ";|".toCharArray()) {
            if (most(bare, line -> line.indexOf(mark) >= 0)) {
                return new Separator(mark);
            }
        }
        if (most(bare, Separator::isCommaSeparated)) {
            return new Separator(',');
        }
        boolean tabs = most(bare, line -> line.strip().contains("\t"))
                && bare.stream()
                                .skip(bare.size() / 2)
                                .map(line -> line.split("\t", -1).length)
                                .distinct()
                                .count()
                        == 1
                && !most(bare, line -> line.matches("(.*\t)? *[-+.,\\deE]+ +[-+.,\\deE]+( .*|\t.*)?"));
        return new Separator(tabs ? '\t' : SPACES);
    }

    private static boolean isCommaSeparated(String line) {
        String[] words = line.strip().split("\\s+");
        return line.contains(",")
                && (words.length == 1
                        || Arrays.stream(words)
                                .anyMatch(
                                        word -> word.endsWith(",") || (word.contains(",") && !Numbers.isNumber(word))));
    }

    private static boolean most(List<String> lines, Predicate<String> test) {
        return 2 * lines.stream().filter(test).count() > lines.size();
    }

    /** Tells whether a text starts as a comment does. A spreadsheet's error, such as #REF!, is a value. */
    static boolean isComment(String text) {
        return COMMENT.matcher(text).lookingAt();
    }

    boolean isSemicolon() {
        return mark == ';';
    }

    /** Tells whether a line ends inside quotes. */
    boolean isOpen(String line) {
        return line.indexOf('"') >= 0
                && line.chars().filter(c -> c == '"').count() % 2 == 1
                && line.matches("(?s)(.*" + Pattern.quote("" + mark) + ")? *\"([^\"]++|\"\")*+");
    }

    /** Returns the values, without quotes and padding. */
    List<String> split(String line) {
        if (line.indexOf('"') >= 0) {
            return mark == SPACES
                    ? WORD.matcher(line)
                            .results()
                            .takeWhile(word -> !isComment(word.group()))
                            .map(word -> (word.group(1) == null ? word.group() : word.group(1)).strip())
                            .toList()
                    : Arrays.stream(parser().parseLine(line)).map(String::strip).toList();
        }
        var values = new ArrayList<String>();
        for (int from = 0, to = 0; to <= line.length(); to++) {
            if (to == line.length() || line.charAt(to) == mark || (mark == SPACES && line.charAt(to) <= ' ')) {
                if (mark == SPACES && line.startsWith("#", from) && isComment(line.substring(from, to))) {
                    break;
                } else if (mark != SPACES || to > from) {
                    values.add(line.substring(from, to).strip());
                }
                from = to + 1;
            }
        }
        return values;
    }

    private CsvParser parser() {
        if (parser == null) {
            var settings = new CsvParserSettings();
            settings.getFormat().setDelimiter(mark);
            settings.getFormat().setComment('\0');
            settings.setNullValue("");
            settings.setEmptyValue("");
            settings.setMaxCharsPerColumn(-1);
            settings.setMaxColumns(Lines.LONGEST + 1);
            parser = new CsvParser(settings);
        }
        return parser;
    }
}
