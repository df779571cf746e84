package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.count;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.min;
import static org.apache.spark.sql.functions.not;
import static org.apache.spark.sql.functions.shiftleft;
import static org.apache.spark.sql.functions.shiftrightunsigned;
import static org.apache.spark.sql.functions.sort_array;
import static org.apache.spark.sql.functions.struct;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.output.KeyPart;
import org.jspecify.annotations.Nullable;

/** Sources with a row for each hit. Their rows become the key, the values, the file's number and the place in it. */
final class HitRows implements EventBuilder {
    /** Few and long tasks write few files, and merge few spectra. */
    private static final long TASK_ROWS = 4_000_000;

    private final ReadContext reading;
    private final List<Source> sources;
    private final Column[] key;
    private final Dataset<Row> rows;

    /** The key of each event, whether it is selected, and whether its rows disagree on that. Null without a selection. */
    private final @Nullable Dataset<Row> verdicts;

    HitRows(ReadContext reading, List<Source> sources) {
        this.reading = reading;
        this.sources = sources;
        key = reading.key().all();
        Selection events = reading.events();
        if (events == null) {
            verdicts = null;
            rows = hits(Source::rows);
            return;
        }
        Map<String, Selection.Binding> names = read(events, sources.get(0));
        if (names.values().stream().noneMatch(Selection.Binding::gathered)) {
            verdicts = union(source -> select(
                            source,
                            source.rows(),
                            Stream.of(expr("boolean" + events.sql(source))
                                    .eqNullSafe(true)
                                    .as("kept"))))
                    .groupBy(key)
                    .agg(
                            max("kept").as("selected"),
                            min("kept").notEqual(max("kept")).as("split"));
            rows = hits(reading::selected);
        } else {
            verdicts = gathered(events, names);
            Dataset<Row> selected =
                    verdicts.where("selected").select(struct(key).as("selected"));
            rows = hits(Source::rows).join(selected, struct(key).equalTo(col("selected")), "left_semi");
        }
    }

    private Map<String, Selection.Binding> read(Selection events, Source source) {
        return events.read(source, false, column -> true);
    }

    /** Evaluates a condition such as {@code size(x) > 8}, in which a column stands for the list of an event's values. */
    private Dataset<Row> gathered(Selection events, Map<String, Selection.Binding> names) {
        List<Selection.Binding> used = List.copyOf(names.values());
        Dataset<Row> values = union(source -> {
            List<Selection.Binding> own = List.copyOf(read(events, source).values());
            return select(
                    source,
                    source.rows(),
                    IntStream.range(0, own.size())
                            .mapToObj(i -> expr(own.get(i).sql()).as("v" + i)));
        });
        var sums = new ArrayList<Column>();
        Column split = lit(false);
        for (int i = 0; i < used.size(); i++) {
            String name = "v" + i;
            sums.add((used.get(i).gathered()
                            ? sort_array(collect_list(struct("file", "position", name)))
                                    .getField(name)
                            : min(name))
                    .as(name));
            split = used.get(i).gathered() ? split : split.or(min(struct(name)).notEqual(max(struct(name))));
        }
        return values.groupBy(key)
                .agg(split.as("split"), sums.toArray(Column[]::new))
                .withColumn(
                        "selected",
                        expr("boolean" + events.sql(names, name -> "v" + used.indexOf(name)))
                                .eqNullSafe(true));
    }

    private Dataset<Row> hits(Function<Source, Dataset<Row>> selected) {
        return union(source -> select(source, selected.apply(source), reading.values(source)));
    }

    private Dataset<Row> select(Source source, Dataset<Row> some, Stream<Column> values) {
        Column file = source.fileNumber(reading.files()).as("file"),
                position = source.position().as("position");
        return some.select(reading.key().select(source, Stream.concat(values, Stream.of(file, position))));
    }

    private Dataset<Row> union(Function<Source, Dataset<Row>> shape) {
        return sources.stream().map(shape).reduce(Dataset::union).orElseThrow();
    }

    @Override
    public Dataset<Row> rows() {
        return rows;
    }

    @Override
    public JavaRDD<RawEvent> events() {
        return grouped(rows, 1);
    }

    @Override
    public JavaRDD<RawEvent> events(Input.KeyTest wanted, double share) {
        return grouped(rows.where(reading.key().passes(wanted)), share);
    }

    private JavaRDD<RawEvent> grouped(Dataset<Row> hits, double share) {
        int tasks = reading.tasks((long) (share * Source.rowsOf(sources)), TASK_ROWS);
        // Spark sorts fastest by a first column that tells most rows apart. Its high bits keep a run's events together.
        int run = reading.layout().runIndex();
        Column first = run < 0
                ? xxhash64(key)
                : shiftleft(xxhash64(key[run]), 40).bitwiseOR(shiftrightunsigned(xxhash64(key), 24));
        Column[] order = ArrayUtils.addAll(ArrayUtils.insert(0, key, first), col("file"), col("position"));
        Scan scan = Scan.of(hits.repartition(tasks, key).sortWithinPartitions(order));
        return scan.rows()
                .mapPartitions(new RowAdapter(
                        reading.layout(), scan.types(), reading.settings().maxHits())::gather);
    }

    @Override
    public long deselected() {
        Row sums = Objects.requireNonNull(verdicts)
                .agg(count(when(not(col("selected")), 1)), min(when(col("split"), struct(key))))
                .first();
        if (!sums.isNullAt(1)) {
            throw new UserError(
                    "input.select-events holds for only some rows of the event %s; to choose hits, use input.select-hits",
                    KeyPart.show(
                            reading.key().of(sums.getStruct(1)), reading.key().parts()));
        }
        return sums.getLong(0);
    }
}
