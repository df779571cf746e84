package org.gemtrack.jobs.results;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.hex;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.input.InputColumn;
import org.gemtrack.jobs.input.Source;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Part;

/**
 * The keys that several events have, which would spoil a join.
 *
 * @param examples the first few
 */
public record RepeatedKeys(long count, List<String> examples) {
    public static final RepeatedKeys NONE = new RepeatedKeys(0, List.of());

    private static final int EXAMPLES = 5;

    /** Counts them exactly, in a table of events. That takes a shuffle, so it is done only if the hashes repeat. */
    public static RepeatedKeys in(Engine engine, List<Part> events, List<KeyPart> parts) {
        Column[] key =
                parts.stream().map(part -> col(InputColumn.quote(part.name()))).toArray(Column[]::new);
        Dataset<Row> repeated = InputFiles.reader(engine)
                .parquet(events.stream()
                        .map(part -> InputFiles.literal(part.attempt()))
                        .toArray(String[]::new))
                .groupBy(key)
                .agg(functions.count("*").as(Source.HIDDEN))
                .where(col(Source.HIDDEN).gt(1));
        Column[] shown = IntStream.range(0, key.length)
                .mapToObj(i -> parts.get(i).kind() == Kind.BINARY ? hex(key[i]) : key[i])
                .toArray(Column[]::new);
        List<String> examples = repeated.orderBy(key).select(shown).takeAsList(EXAMPLES).stream()
                .map(row -> IntStream.range(0, key.length).mapToObj(row::get).toArray())
                .map(values -> KeyPart.show(new Key(values), parts))
                .toList();
        return new RepeatedKeys(repeated.count(), examples);
    }
}
