package org.gemtrack.jobs.text;

import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;

/** What parts the values of a line. */
final class Separator {
    private static final char SPACES = ' ';
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern COMMENT = Pattern.compile("#(?!N/A|[A-Z/0]+[!?])");
    private static final Pattern QUOTED_OR_COMMENT = Pattern.compile("(" + QUOTED + ")|(?<!\\S)" + COMMENT + ".*");

    private final char mark;
    private final CsvParser parser;

    private Separator(char mark) {
        this.mark = mark;
        var settings = new CsvParserSettings();
        settings.getFormat().setDelimiter(mark);
        settings.getFormat().setLineSeparator("\n");
        settings.setCommentProcessingEnabled(false);
        settings.trimQuotedValues(true);
        // Between spaces, only quotes make an empty value.
        settings.setNullValue(mark == SPACES ? null : "");
        settings.setEmptyValue("");
        settings.setMaxCharsPerColumn(-1);
        settings.setMaxColumns(Lines.LONGEST + 1);
        settings.setReadInputOnSeparateThread(false);
        parser = new CsvParser(settings);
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

    /** Returns the values, without quotes and padding. Between spaces, a comment may follow them. */
    List<String> split(String line) {
        if (mark != SPACES) {
            return Arrays.asList(parse(line));
        }
        String bare =
                line.indexOf('#') < 0 ? line : QUOTED_OR_COMMENT.matcher(line).replaceAll("$1");
        return bare.indexOf('"') < 0
                ? Arrays.asList(StringUtils.split(bare))
                : Arrays.stream(parse(bare.replace('\t', SPACES)))
                        .filter(Objects::nonNull)
                        .toList();
    }

    /** A line without its end would cost the parser an exception. */
    private String[] parse(String line) {
        return ArrayUtils.nullToEmpty(parser.parseLine(line + "\n"));
    }
}
