package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.when;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.PartitionPruningRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.gemtrack.jobs.output.Key;
import scala.Function1;

/** Sources with a row for each event. Their rows become the key, what is wrong if anything, the hits kept, and the lists. */
final class EventRows implements Shaped {
    /** Tasks that share a block each read all of it, so only a few are worth it. */
    private static final int MOST_SHARES = 16;

    private final Reading reading;
    private final List<Source> sources;
    private final Dataset<Row> rows;

    EventRows(Reading reading, List<Source> sources) {
        this.reading = reading;
        this.sources = sources;
        rows = sources.stream().map(this::shape).reduce(Dataset::union).orElseThrow();
    }

    private Dataset<Row> shape(Source source) {
        Collection<InputColumn> fields = reading.fields(source).values();
        InputColumn x = fields.iterator().next();
        var lists = new ArrayList<>(fields.stream()
                .filter(column -> column.equals(x) || !column.isNull())
                .toList());
        Column kept = lit(null);
        Selection hits = reading.hits();
        if (hits != null) {
            Map<String, Selection.Reading> names = hits.read(source, true, column -> false);
            List<Selection.Reading> zipped = names.values().stream()
                    .filter(name -> name.column().lists() > 0)
                    .toList();
            zipped.forEach(name -> lists.add(name.column()));
            kept = expr(kept(
                    x,
                    zipped,
                    hits.sql(
                            names,
                            name -> zipped.contains(name) ? "_hit.`" + zipped.indexOf(name) + "`" : name.sql())));
        }
        Stream<Column> values = fields.stream()
                .map(column -> column.isNull() && !column.equals(x)
                        ? lit(null)
                        : expr(column.isTime() ? column.stored() : column.sql()));
        // Sources of unlike types must meet in one that holds them all.
        Stream<Column> numbers = values.map(list -> sources.size() > 1 ? list.cast("array<double>") : list);
        Dataset<Row> selected = reading.events() == null
                ? source.rows()
                : source.rows().where(reading.events().sql(source));
        return selected.select(reading.key().select(source, Stream.concat(Stream.of(fault(x, lists), kept), numbers)));
    }

    /** Returns SQL that tests each hit. The lists are not plain names, so Spark numbers them as it zips them. */
    private static String kept(InputColumn x, List<Selection.Reading> lists, String condition) {
        String zipped =
                lists.stream().map(list -> "coalesce(" + list.sql() + ")").collect(Collectors.joining(", "));
        return "transform(" + (lists.isEmpty() ? x.sql() : "arrays_zip(" + zipped + ")") + ", _hit -> boolean"
                + condition + ")";
    }

    private static Column fault(InputColumn x, List<InputColumn> lists) {
        Column fault = when(lit(false), lit("")), hits = x.lists() == 0 ? lit(0) : size(expr(x.sql()));
        for (InputColumn list : lists) {
            Column values = list.lists() == 0 ? lit(null).cast("array<int>") : expr(list.sql());
            fault = fault.when(values.isNull(), list.name() + " is null")
                    .when(
                            size(values).notEqual(hits),
                            concat(
                                    lit(x.name() + " has "),
                                    hits,
                                    lit(" values, but " + list.name() + " has "),
                                    size(values)));
        }
        return fault;
    }

    @Override
    public Dataset<Row> rows() {
        return rows;
    }

    @Override
    public JavaRDD<RawEvent> events(Column condition, double share) {
        JavaRDD<InternalRow> all = RowAdapter.rows(rows.where(condition));
        var adapter = new RowAdapter(
                reading.layout(), rows.schema(), reading.settings().maxHits());
        return (share < 1 ? all : balanced(all, adapter)).map(adapter::event);
    }

    /**
     * Spark gives a row group to one task. Where the last round of tasks would leave cores idle, several tasks take a share
     * of each of its partitions, if the heap holds as many copies.
     */
    private JavaRDD<InternalRow> balanced(JavaRDD<InternalRow> all, RowAdapter adapter) {
        int tasks = all.getNumPartitions(), cores = reading.cores();
        long blocks = sources.stream().mapToLong(Source::blocks).sum();
        // With fewer row groups than tasks, it is not known which tasks are empty.
        int whole = blocks < tasks ? 0 : tasks - tasks % cores;
        long last = Math.min(blocks, tasks) - whole;
        long room = Runtime.getRuntime().maxMemory()
                / (1 + 2 * sources.stream().mapToLong(Source::blockBytes).max().orElse(0));
        int shares = last == 0 ? 1 : (int) Math.min(Math.min(MOST_SHARES, room), cores / last);
        // Rows that come out of a shuffle may be numbered otherwise each time that they are read.
        if (shares < 2 || !all.rdd().outputDeterministicLevel().equals(DeterministicLevel.DETERMINATE())) {
            return all;
        }
        return IntStream.range(0, shares)
                .mapToObj(own -> partitions(all, whole, tasks)
                        .filter(row -> (int) (shares
                                        * Key.share(Key.mix(adapter.key(row).hash())))
                                == own))
                .reduce(partitions(all, 0, whole), JavaRDD::union);
    }

    private static <T> JavaRDD<T> partitions(JavaRDD<T> all, int from, int to) {
        var wanted = (Function1<Object, Object> & Serializable) index -> (int) index >= from && (int) index < to;
        return PartitionPruningRDD.create(all.rdd(), wanted).toJavaRDD();
    }

    @Override
    public long deselected() {
        return sources.stream().mapToLong(source -> source.count().getAsLong()).sum() - rows.count();
    }
}
