package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.concat;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.size;
import static org.apache.spark.sql.functions.when;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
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
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.jspecify.annotations.Nullable;
import scala.Function1;

/** Sources with a row for each event. Their rows become the key and the lists, and then what a selection of hits says. */
final class EventRows implements EventBuilder {
    /** Tasks that share a block each read all of it, so only a few are worth it. */
    private static final int MOST_SHARES = 16;

    /** With so few events wanted, it pays to find their numbers first, unless they lie in more stretches than this. */
    private static final double FEW = 0.01;

    private static final int MOST_STRETCHES = 64;

    private final ReadContext reading;
    private final List<Source> sources;
    private final List<Dataset<Row>> shapes;

    /** Planned when first read. */
    private List<Scan> scans = List.of();

    EventRows(ReadContext reading, List<Source> sources) {
        this.reading = reading;
        this.sources = sources;
        shapes = sources.stream().map(this::shape).toList();
    }

    private Dataset<Row> shape(Source source) {
        InputColumn x = reading.fields(source).values().iterator().next();
        Stream<Column> values = reading.fields(source).entrySet().stream().map(field -> {
            InputColumn column = field.getValue();
            Column list = column.isNull() && !column.equals(x) ? lit(null) : reading.numbers(column);
            return field.getKey() == Field.TIME && reading.layout().time() == Kind.LONG
                    ? list.cast("array<bigint>")
                    : list;
        });
        Selection hits = reading.hits();
        return reading.selected(source)
                .select(reading.key()
                        .select(source, hits == null ? values : Stream.concat(values, choice(source, x, hits))));
    }

    /** Returns the columns that say what is wrong with the lists that a selection of hits names, and which hits it keeps. */
    private static Stream<Column> choice(Source source, InputColumn x, Selection hits) {
        Map<String, Selection.Binding> names = hits.read(source, true, column -> false);
        List<Selection.Binding> zipped = names.values().stream()
                .filter(name -> name.column().lists() > 0)
                .toList();
        String condition =
                hits.sql(names, name -> zipped.contains(name) ? "_hit.`" + zipped.indexOf(name) + "`" : name.sql());
        return Stream.of(
                fault(x, zipped.stream().map(Selection.Binding::column).toList()), expr(kept(x, zipped, condition)));
    }

    /** Returns SQL that tests each hit. The lists are not plain names, so Spark numbers them as it zips them. */
    private static String kept(InputColumn x, List<Selection.Binding> lists, String condition) {
        String zipped =
                lists.stream().map(list -> "coalesce(" + list.sql() + ")").collect(Collectors.joining(", "));
        return "transform(" + (lists.isEmpty() ? x.sql() : "arrays_zip(" + zipped + ")") + ", _hit -> boolean"
                + condition + ")";
    }

    private static Column fault(InputColumn x, List<InputColumn> lists) {
        Column fault = when(lit(false), lit("")), hits = x.lists() == 0 ? lit(0) : size(expr(x.sql()));
        for (InputColumn list : lists) {
            Column values = expr(list.sql());
            Column counts =
                    concat(lit(x.name() + " has "), hits, lit(" values, but " + list.name() + " has "), size(values));
            fault = fault.when(values.isNull(), list.name() + " is null")
                    .when(size(values).notEqual(hits), counts);
        }
        return fault;
    }

    @Override
    public Dataset<Row> rows() {
        return shapes.stream()
                .map(shape -> shape.select(reading.key().all()))
                .reduce(Dataset::union)
                .orElseThrow();
    }

    @Override
    public JavaRDD<RawEvent> events() {
        return balanced(read(scans(), null));
    }

    @Override
    public JavaRDD<RawEvent> events(Input.KeyTest wanted, double share) {
        List<KeyPart> key = reading.layout().key();
        List<Long> stretches =
                share < FEW && key.get(key.size() - 1).kind() == Kind.LONG ? stretches(wanted) : List.of();
        if (stretches.isEmpty() || stretches.size() > MOST_STRETCHES) {
            return read(scans(), wanted);
        }
        Column number = reading.key().all()[key.size() - 1];
        Column near = stretches.stream()
                .map(first -> number.between(first, first + Sample.STRETCH - 1))
                .reduce(number.isNull(), Column::or);
        return read(shapes.stream().map(shape -> Scan.near(shape, near)).toList(), wanted);
    }

    /** Reads only the keys, and returns the first number of each stretch that has a wanted one. */
    private List<Long> stretches(Input.KeyTest wanted) {
        Scan keys = Scan.of(rows());
        var adapter = new RowAdapter(reading.layout(), keys.types(), 0);
        return keys
                .rows()
                .map(adapter::key)
                .filter(wanted::test)
                .map(key -> key.number() - Math.floorMod(key.number(), Sample.STRETCH))
                .<Set<Long>>aggregate(new TreeSet<>(), (all, first) -> plus(all, Set.of(first)), EventRows::plus)
                .stream()
                .toList();
    }

    private static Set<Long> plus(Set<Long> all, Set<Long> more) {
        all.addAll(more);
        return all;
    }

    private List<Scan> scans() {
        scans = scans.isEmpty() ? shapes.stream().map(Scan::of).toList() : scans;
        return scans;
    }

    private JavaRDD<RawEvent> read(List<Scan> ofSources, Input.@Nullable KeyTest wanted) {
        List<JavaRDD<RawEvent>> parts = new ArrayList<>();
        for (Scan scan : ofSources) {
            var adapter = new RowAdapter(
                    reading.layout(), scan.types(), reading.settings().maxHits());
            List<String> names = reading.fields(sources.get(parts.size())).values().stream()
                    .map(InputColumn::name)
                    .toList();
            JavaRDD<InternalRow> rows =
                    wanted == null ? scan.rows() : scan.rows().filter(row -> wanted.test(adapter.key(row)));
            parts.add(rows.map(row -> adapter.event(row, names)));
        }
        return union(parts);
    }

    /** In halves, since a chain of a thousand unions would overflow the stack. */
    private static JavaRDD<RawEvent> union(List<JavaRDD<RawEvent>> parts) {
        int half = parts.size() / 2;
        return half == 0 ? parts.get(0) : union(parts.subList(0, half)).union(union(parts.subList(half, parts.size())));
    }

    /**
     * Spark gives a row group to one task. Where the last round of tasks would leave cores idle, several tasks take a share
     * of each of its partitions, if the heap holds as many copies.
     */
    private JavaRDD<RawEvent> balanced(JavaRDD<RawEvent> all) {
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
                .mapToObj(own -> partitions(
                        read(scans(), key -> (int) (shares * Key.share(Key.mix(key.hash()))) == own), whole, tasks))
                .reduce(partitions(all, 0, whole), JavaRDD::union);
    }

    private static <T> JavaRDD<T> partitions(JavaRDD<T> all, int from, int to) {
        var wanted = (Function1<Object, Object> & Serializable) index -> (int) index >= from && (int) index < to;
        return PartitionPruningRDD.create(all.rdd(), wanted).toJavaRDD();
    }

    @Override
    public long deselected() {
        return Source.rowsOf(sources) - rows().count();
    }
}
