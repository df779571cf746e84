package org.gemtrack.jobs.input;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.analysis.UnresolvedAttribute;
import org.apache.spark.sql.catalyst.expressions.Expression;
import org.apache.spark.sql.catalyst.parser.ParseException;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.LongType;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.text.Prose;

/** A setting's SQL condition. Spark evaluates it; this finds the columns that it names, as forgivingly as other settings. */
final class Selection {
    private static final String QUOTED = "'(?:[^'\\\\]|\\\\.)*'|\"(?:[^\"\\\\]|\\\\.)*\"";
    private static final int MOST_TRIES = 256;

    private final String setting;
    private final String sql;
    private final Set<String> names = new TreeSet<>(Comparator.<String>reverseOrder());

    /** What a name stands for: a column, as Spark has it or as it is stored, and perhaps as the list of an event's values. */
    record Binding(InputColumn column, String sql, boolean gathered) {}

    Selection(SparkSession spark, String setting, String sql) {
        this.setting = setting;
        this.sql = sql;
        try {
            spark.sessionState()
                    .sqlParser()
                    .parseExpression(sql)
                    .references()
                    .foreach(name -> names.add(((UnresolvedAttribute) name)
                            .nameParts()
                            .mkString(".")
                            .toLowerCase(Locale.ROOT)));
        } catch (ParseException e) {
            throw error(e);
        }
    }

    /**
     * Returns a binding of each name by which Spark accepts the condition. Flags are booleans in one year's files and
     * integers in the next, and "flag = 1" must suit both.
     *
     * @param byHit whether a list stands for one hit's value
     * @param gathers which columns may stand for the list of an event's values
     */
    Map<String, Binding> read(Source source, boolean byHit, Predicate<InputColumn> gathers) {
        List<Map<String, Binding>> tries = List.of(Map.of());
        for (String name : names) {
            List<Binding> bindings = bindings(find(source.columns(), name), byHit, gathers);
            tries = tries.stream()
                    .flatMap(some -> bindings.stream().map(binding -> {
                        Map<String, Binding> more = new TreeMap<>(some);
                        more.put(name, binding);
                        return more;
                    }))
                    .limit(MOST_TRIES)
                    .toList();
        }
        AnalysisException first = null;
        for (Map<String, Binding> bindings : tries) {
            try {
                check(
                        source.rows(),
                        sql(
                                bindings,
                                binding -> binding.gathered
                                        ? "array(" + binding.sql + ")"
                                        : byHit && binding.column.lists() > 0 ? binding.sql + "[0]" : binding.sql));
                return bindings;
            } catch (AnalysisException e) {
                first = first == null ? e : first;
            }
        }
        throw error(Objects.requireNonNull(first));
    }

    /** What follows a column's name, such as the key of a map, is left to Spark. */
    private InputColumn find(Columns columns, String name) {
        for (String start = name; !start.isEmpty(); start = start.replaceFirst("\\.?[^.]*$", "")) {
            InputColumn column = columns.find(start).orElse(null);
            if (column != null && column.description().equals("float16")) {
                throw columns.wrongType(column, "numbers, flags or text, for a selection");
            } else if (column != null) {
                String rest = name.substring(start.length());
                return column.with(column.sql() + rest, column.stored() + rest);
            }
        }
        throw columns.error(setting + " names \"" + name + "\", which is not a column");
    }

    /** Small integers are widened, or their products would wrap around. */
    private static List<Binding> bindings(InputColumn column, boolean byHit, Predicate<InputColumn> gathers) {
        boolean widens = column.type() instanceof IntegralType
                && !(column.type() instanceof LongType)
                && column.lists() <= (byHit ? 1 : 0);
        String first = widens
                ? "cast(" + column.sql() + (column.lists() == 0 ? " as bigint)" : " as array<bigint>)")
                : column.sql();
        return Stream.of(false, gathers.test(column))
                .distinct()
                .flatMap(gathered -> (column.sql().equals(column.stored())
                                ? Stream.of(first)
                                : Stream.of(first, column.stored()))
                        .map(sql -> new Binding(column, sql, gathered)))
                .toList();
    }

    private void check(Dataset<Row> rows, String condition) throws AnalysisException {
        if (!rows.where(condition).queryExecution().analyzed().expressions().forall(Expression::deterministic)) {
            throw new UserError("%s = %s: a selection must depend on one row alone", setting, sql);
        }
    }

    /** Returns the condition with other SQL in place of each name. */
    String sql(Map<String, Binding> bindings, Function<Binding, String> replacement) {
        String any = names.stream()
                .map(name ->
                        "|(?<![\\w.`])`?" + Pattern.quote(name).replace(".", "\\E`?\\.`?\\Q") + "`?(?![\\w`]|\\s*[('])")
                .collect(Collectors.joining());
        return "("
                + Pattern.compile("(?i)" + QUOTED + any).matcher(sql).replaceAll(match -> {
                    Binding binding =
                            bindings.get(match.group().replace("`", "").toLowerCase(Locale.ROOT));
                    return Matcher.quoteReplacement(binding == null ? match.group() : replacement.apply(binding));
                })
                + "\n)";
    }

    /** Returns the condition on a source's rows as they are. */
    String sql(Source source) {
        return sql(read(source, false, column -> false), Binding::sql);
    }

    private UserError error(AnalysisException e) {
        return new UserError("%s = %s: %s", setting, sql, Prose.firstLine(e.getSimpleMessage()));
    }
}
