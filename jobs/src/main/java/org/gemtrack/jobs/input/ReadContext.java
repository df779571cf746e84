package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.transform;
import static org.apache.spark.sql.functions.udf;
import static org.apache.spark.sql.functions.when;

import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.types.DataTypes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.output.Kind;
import org.jspecify.annotations.Nullable;

/**
 * What the reading of all sources of an input shares.
 *
 * @param events the condition of {@code input.select-events}
 * @param hits that of {@code input.select-hits}
 */
record ReadContext(
        Layout layout,
        InputSettings settings,
        FileNames files,
        @Nullable Selection events,
        @Nullable Selection hits,
        int cores) {
    KeyColumns key() {
        return new KeyColumns(layout.key());
    }

    /** Returns the rows of a source that pass {@code input.select-events}, each judged alone. */
    Dataset<Row> selected(Source source) {
        return events == null ? source.rows() : source.rows().where(events.sql(source));
    }

    /** Returns how many tasks give every core an equal share of some rows, with at most so many in each. */
    int tasks(long rows, long mostEach) {
        return cores * (int) (1 + rows / (mostEach * cores));
    }

    Map<Field, InputColumn> fields(Source source) {
        return source.columns().hits(layout.fields(), settings);
    }

    /** Returns the fields of a source whose rows are hits. A hit that is not selected has no place. */
    Stream<Column> values(Source source) {
        return fields(source).entrySet().stream().map(field -> {
            InputColumn column = field.getValue();
            Column value = numbers(column)
                    .cast(field.getKey() == Field.TIME && layout.time() == Kind.LONG ? "long" : "double");
            return (hits == null || (field.getKey() != Field.X && field.getKey() != Field.Y)
                            ? value
                            : when(expr("boolean" + hits.sql(source)), value))
                    .as(field.getKey().label());
        });
    }

    /** Returns a field's values, with layers in place of their sensors' names. */
    Column numbers(InputColumn column) {
        Column values = expr(column.isTime() ? column.stored() : column.sql());
        if (!column.isText()) {
            return values;
        }
        UserDefinedFunction layer =
                udf((UDF1<@Nullable String, @Nullable Integer>) settings.pixels()::layer, DataTypes.IntegerType);
        return column.lists() == 0 ? layer.apply(values) : transform(values, name -> layer.apply(name));
    }
}
