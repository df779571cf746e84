package org.gemtrack.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.FormatMethod;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;

/** DuckDB, a reader and writer of Parquet that shares no code with ours. */
public final class Duck {
    private Duck() {}

    /** Returns the rows of a query, each with its values joined by bars. */
    @FormatMethod
    public static List<String> rows(String sql, Object... arguments) {
        try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
                Statement statement = connection.createStatement()) {
            var rows = new ArrayList<String>();
            if (statement.execute(String.format(Locale.ROOT, sql, arguments))) {
                ResultSet result = statement.getResultSet();
                while (result.next()) {
                    var row = new StringJoiner("|");
                    for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                        row.add(result.getString(column));
                    }
                    rows.add(row.toString());
                }
            }
            return rows;
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    @FormatMethod
    public static double number(String sql, Object... arguments) {
        return numbers(sql, arguments).get(0);
    }

    /** Returns a query's one column, which must have a number in every row. */
    @FormatMethod
    public static List<Double> numbers(String sql, Object... arguments) {
        List<String> values = rows(sql, arguments);
        assertThat(values).as(sql, arguments).isNotEmpty().doesNotContain("null");
        return values.stream().map(Double::valueOf).toList();
    }

    /** Writes a query's rows as a Parquet file. */
    public static Path write(Path file, String query) {
        return write(file, query, "format parquet");
    }

    public static Path write(Path file, String query, String options) {
        rows("copy (%s) to '%s' (%s)", query, file, options);
        return file;
    }

    public static String table(Path output, String name) {
        return "'" + output.resolve(name) + "/*.parquet'";
    }

    /** Asserts that two outputs have the same rows, to the last bit, in some tables. */
    public static void assertSame(Path output, Path expected, String... tables) {
        for (String name : tables) {
            assertThat(rows("from %s order by all", table(output, name)))
                    .as(name)
                    .isNotEmpty()
                    .isEqualTo(rows("from %s order by all", table(expected, name)));
        }
    }
}
