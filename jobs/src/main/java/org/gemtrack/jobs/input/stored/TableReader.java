package org.gemtrack.jobs.input.stored;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.input.KeyColumns;
import org.gemtrack.jobs.input.Source;
import org.gemtrack.jobs.output.KeyPart;
import org.jspecify.annotations.Nullable;

/** Reads columns as they are, such as those of the tables that gemtrack wrote. */
public final class TableReader {
    private TableReader() {}

    /** Returns a key and some more columns of each row. One of those that the rows lack is null. */
    public static JavaRDD<StoredRow> read(InputSources table, List<String> key, List<String> names) {
        return read(table, KeyColumns.of(table.placed(key), key), names);
    }

    /** Does so with a key of the types given. */
    public static JavaRDD<StoredRow> read(InputSources table, KeyColumns keys, List<String> names) {
        List<String> key = keys.parts().stream().map(KeyPart::name).toList();
        int first = key.size();
        return table.placed(key).stream()
                .map(source -> {
                    Stream<Column> values = names.stream()
                            .map(name -> source.columns()
                                    .find(name)
                                    .map(column -> expr(column.sql()))
                                    .orElse(lit(null)));
                    return source.rows()
                            .select(keys.select(source, values))
                            .javaRDD()
                            .map(row -> {
                                var named = new HashMap<String, @Nullable Object>();
                                for (int i = 0; i < names.size(); i++) {
                                    Object value = row.get(first + i);
                                    named.put(
                                            names.get(i),
                                            value instanceof scala.collection.Seq<?>
                                                    ? new ArrayList<>(row.getList(first + i))
                                                    : value);
                                }
                                return new StoredRow(keys.of(row), keys.parts(), named);
                            });
                })
                .reduce(JavaRDD::union)
                .orElseThrow();
    }

    /** Refuses rows that have no list of numbers by some name. */
    public static void requireList(InputSources table, String name, String problem) {
        for (Source source : table.sources()) {
            if (source.columns()
                    .find(name)
                    .filter(column -> column.lists() == 1 && column.isNumber())
                    .isEmpty()) {
                throw source.columns().error(problem);
            }
        }
    }
}
