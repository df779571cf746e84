package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.abs;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.explode;
import static org.apache.spark.sql.functions.expr;
import static org.apache.spark.sql.functions.floor;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.when;
import static org.apache.spark.sql.functions.xxhash64;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.stream.EventCutter;
import org.jspecify.annotations.Nullable;

/**
 * Sources with a row for each hit, a time and no events. Spark sorts frames of time apart from each other, each with a margin
 * of its neighbours' hits. An event belongs to the frame in which it begins, so no partitioning changes a cut.
 */
final class HitStream implements EventBuilder {
    /** Few and long tasks write few files, and merge few spectra. */
    private static final long TASK_ROWS = 2_000_000;

    private final ReadContext reading;
    private final List<Source> sources;
    private final KeyColumns runs;
    private final Dataset<Row> rows;
    private Map<Integer, Double> delays = Map.of();
    private double gap;

    /** Kept, so that each later pass finds the hits already shuffled. */
    private @Nullable JavaRDD<RawEvent> events;

    HitStream(ReadContext reading, List<Source> sources) {
        this.reading = reading;
        this.sources = sources;
        gap = reading.settings().eventGap();
        List<KeyPart> key = reading.layout().key();
        runs = new KeyColumns(key.subList(0, key.size() - 1));
        rows = sources.stream().map(this::shape).reduce(Dataset::union).orElseThrow();
    }

    private Dataset<Row> shape(Source source) {
        Stream<Column> file = Stream.of(source.fileHash().as("file"));
        return reading.selected(source).select(runs.select(source, Stream.concat(reading.values(source), file)));
    }

    /** Returns whether those are other delays than before. */
    boolean delay(Map<Integer, Double> others) {
        boolean changed = !others.equals(delays);
        events = changed ? null : events;
        delays = others;
        return changed;
    }

    Map<Integer, Double> delays() {
        return delays;
    }

    void cutAt(double otherGap) {
        gap = otherGap;
        events = null;
    }

    private boolean isWhole() {
        return reading.layout().time() == Kind.LONG;
    }

    /** Returns the length in ns of the ticks that cuts are made in: the input's own if its times are whole numbers. */
    private double tick() {
        return isWhole() ? reading.layout().tick() : 1;
    }

    private Column ticks() {
        Column time = col(Field.TIME.label());
        return isWhole()
                ? time
                : when(
                        abs(time.multiply(reading.layout().tick())).lt(4e18),
                        floor(time.multiply(reading.layout().tick())));
    }

    private Column layer() {
        return reading.layout().has(Field.LAYER) ? col(Field.LAYER.label()) : lit(0.0);
    }

    /** Reads every hit once, in the order of the files. */
    StreamSample sample() {
        double tick = tick();
        Column run = runs.parts().isEmpty() ? lit(0L) : xxhash64(runs.all());
        return Sums.of(
                Scan.of(rows.select(ticks().as("ticks"), layer().as("layer"), run, col("file"))
                                .where("ticks is not null and layer is not null"))
                        .rows(),
                StreamSample.class,
                hits -> {
                    var sample = new StreamSample(tick);
                    hits.forEachRemaining(hit -> sample.add(
                            RowAdapter.whole(hit, 0),
                            (int) RowAdapter.real(hit, 1),
                            RowAdapter.whole(hit, 2),
                            RowAdapter.whole(hit, 3)));
                    return sample;
                },
                StreamSample::add);
    }

    @Override
    public Dataset<Row> rows() {
        return rows.withColumnRenamed(
                Field.TIME.label(), reading.key().all()[runs.parts().size()].toString());
    }

    @Override
    public JavaRDD<RawEvent> events() {
        if (Double.isNaN(gap)) {
            throw new IllegalStateException("a stream must be opened before it is cut");
        }
        events = events == null ? cut(EventCutter.of(gap, tick())) : events;
        return events;
    }

    private JavaRDD<RawEvent> cut(EventCutter cutter) {
        Column delay = when(lit(false), 0L);
        for (Map.Entry<Integer, Double> late : delays.entrySet()) {
            delay = delay.when(layer().equalTo(late.getKey()), Math.round(late.getValue() / tick()));
        }
        String within = "pmod(ticks, " + cutter.frame() + "L)",
                own = "((ticks - " + within + ") div " + cutter.frame() + "L)";
        Column frames = expr(String.format(
                "case when %2$s < %3$sL then array(%1$s, %1$s - 1) when %2$s >= %4$sL then array(%1$s, %1$s + 1) else array(%1$s) end",
                own, within, cutter.margin(), cutter.frame() - cutter.margin()));
        Column[] fields = reading.layout().fields().stream()
                .map(field -> col(field.label()))
                .toArray(Column[]::new);
        // Spark sorts fastest by one number. This one keeps the margins of two frames apart.
        Column order =
                col("ticks").plus(col("frame").multiply(2 * cutter.margin())).as("order");
        Dataset<Row> framed = rows.withColumn("ticks", ticks().minus(delay.otherwise(0L)))
                .withColumn("frame", explode(frames))
                .select(afterRun(ArrayUtils.addAll(fields, order, col("frame"))));
        int tasks = reading.tasks(Source.rowsOf(sources), TASK_ROWS);
        Scan scan = Scan.of(framed.repartition(tasks, afterRun(col("frame")))
                .sortWithinPartitions(afterRun(ArrayUtils.insert(0, fields, col("order")))));
        var rules = new StreamEvents.Rules(
                reading.layout(),
                new RowAdapter(
                        new Layout(runs.parts(), -1, Set.of(), null, false, 1, Layout.Places.GIVEN), scan.types(), 0),
                cutter,
                delays,
                reading.settings().maxHits());
        return scan.rows().mapPartitions(hits -> new StreamEvents(rules, hits));
    }

    private Column[] afterRun(Column... others) {
        return ArrayUtils.addAll(runs.all(), others);
    }

    @Override
    public JavaRDD<RawEvent> events(Input.KeyTest wanted, double share) {
        return events().filter(event -> wanted.test(event.key()));
    }

    /** A selection takes rows out before there are any events. */
    @Override
    public long deselected() {
        return 0;
    }
}
