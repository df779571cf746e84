package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.input_file_block_start;
import static org.apache.spark.sql.functions.input_file_name;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.monotonically_increasing_id;
import static org.apache.spark.sql.functions.row_number;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.plans.logical.Deduplicate;
import org.apache.spark.sql.catalyst.plans.logical.Distinct;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.execution.columnar.InMemoryRelation;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.apache.spark.sql.expressions.Window;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;

/**
 * The rows of an input that share one schema.
 *
 * @param count counts them, or for text guesses
 * @param blocks how many tasks can share the reading at most
 * @param blockBytes what a task holds in memory to read one; zero if it is not known
 */
public record Source(Dataset<Row> rows, Columns columns, LongSupplier count, int blocks, long blockBytes) {
    /** Starts the names of columns that are not the user's. */
    public static final String HIDDEN = "_gemtrack_";

    /** Takes any rows, whose number only a pass will tell. */
    public static Source of(String name, Dataset<Row> rows) {
        Set<String> folders = partitionColumns(rows.queryExecution().analyzed());
        List<InputColumn> columns = InputColumn.of(rows.schema()).stream()
                .map(column -> folders.contains(column.name()) ? column.ofFolder() : column)
                .toList();
        return new Source(rows, new Columns(name, columns), rows::count, Integer.MAX_VALUE, 0);
    }

    static long rowsOf(List<Source> all) {
        return all.stream().mapToLong(source -> source.count.getAsLong()).sum();
    }

    /** Returns the columns that come straight from the names of folders. */
    private static Set<String> partitionColumns(LogicalPlan plan) {
        var names = new HashSet<String>();
        plan.collectLeaves().foreach(leaf -> {
            if (leaf instanceof LogicalRelation table && table.relation() instanceof HadoopFsRelation files) {
                List<String> folders = List.of(files.partitionSchema().fieldNames());
                table.output()
                        .foreach(column -> folders.contains(column.name())
                                && plan.outputSet().contains(column)
                                && names.add(column.name()));
            }
            return leaf;
        });
        return names;
    }

    /** Returns a column of Spark's about each row's place, if the rows come straight from files of a kind that has it. */
    private Optional<Column> metadata(String field) {
        // Spark would carry it through a DISTINCT, which would then keep every row.
        if (rows.queryExecution().analyzed().exists(step -> step instanceof Distinct || step instanceof Deduplicate)) {
            return Optional.empty();
        }
        try {
            rows.select("_metadata." + field);
            return Optional.of(col("_metadata." + field));
        } catch (Exception absent) {
            return Optional.empty();
        }
    }

    /** Returns it only if that does not make Spark read the files again, in place of its cache. */
    private Optional<Column> cheapMetadata(String field) {
        // The frame's own plan may be older than its cache.
        return rows.select("*").queryExecution().withCachedData().exists(InMemoryRelation.class::isInstance)
                ? Optional.empty()
                : metadata(field);
    }

    /** Returns the number of each row's file among those of the input. */
    Column fileNumber(FileNames files) {
        return files.size() < 2
                ? lit(0)
                : cheapMetadata("file_path").map(files::number).orElse(lit(0));
    }

    /** Returns what tells files apart, at less cost than their numbers. */
    Column fileHash() {
        return cheapMetadata("file_path").map(functions::xxhash64).orElse(lit(0L));
    }

    /** Returns what grows from row to row of a file. */
    Column position() {
        return cheapMetadata("row_index").orElse(monotonically_increasing_id());
    }

    /** Adds the columns "file", and "row" or "entry", where a key names them and the rows have none. */
    Source withPlaces(List<String> key, FileNames files) {
        Dataset<Row> placed = rows;
        var all = new ArrayList<>(columns.all());
        // The file comes first: after the shuffle that numbering may take, Spark no longer knows it.
        for (String name : key.stream().sorted(String.CASE_INSENSITIVE_ORDER).toList()) {
            if (name.matches("(?i)file|row|entry") && columns.find(name).isEmpty()) {
                Column path = metadata("file_path").orElse(input_file_name());
                Column place = name.equalsIgnoreCase("file")
                        ? files.name(path)
                        : metadata("row_index")
                                .orElseGet(() -> row_number()
                                        .over(Window.partitionBy(path).orderBy(input_file_block_start(), position()))
                                        .minus(1L));

                placed = placed.withColumn(HIDDEN + name, place);
                DataType type = placed.schema().apply(HIDDEN + name).dataType();
                all.add(new InputColumn(
                        name, type, 0, type.simpleString(), InputColumn.Location.ROWS, HIDDEN + name, HIDDEN + name));
            }
        }
        return new Source(placed, new Columns(columns.source(), all), count, blocks, blockBytes);
    }
}
