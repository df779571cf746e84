package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.TableReader;
import org.gemtrack.jobs.output.Key;
import scala.Tuple2;

/**
 * The keys that several events have, which would spoil a join.
 *
 * @param examples the first few
 */
public record RepeatedKeys(long count, List<String> examples) {
    static final RepeatedKeys NONE = new RepeatedKeys(0, List.of());

    private static final int EXAMPLES = 5;

    /** Counts them exactly, in a table of events. That takes a shuffle, so it is done only if the hashes repeat. */
    static RepeatedKeys in(Session session, Path events, List<Key.Part> parts) throws IOException {
        List<String> names = parts.stream().map(Key.Part::name).toList();
        JavaRDD<Key> repeated = TableReader.read(session, List.of(events.toString()), names, row -> row.key(names))
                .mapToPair(key -> new Tuple2<>(key, false))
                .reduceByKey((one, another) -> true)
                .filter(seen -> seen._2)
                .keys();
        return new RepeatedKeys(
                repeated.count(),
                repeated.takeOrdered(EXAMPLES).stream()
                        .map(key -> key.show(parts))
                        .toList());
    }
}
