package org.gemtrack.jobs.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Key;
import scala.Tuple2;

/** The events in a user's files. Its columns are checked when it is made, before Spark starts. */
public final class Input {
    private static final int SAMPLE_EVENTS = 2000;
    private static final int SAMPLE_HITS = 100_000;

    private final List<Source> sources;
    private final Layout layout;
    private final Scan.Opener opener;

    public Input(Listing listing, InputSettings settings, Storage storage) throws IOException {
        var files = new ArrayList<InputFile>();
        for (FileStatus file : listing.files()) {
            files.add(ParquetFile.of(file, storage));
        }
        Layout common = Layout.of(files, settings);
        layout = common;
        sources = files.stream().map(file -> Source.of(file, common, settings)).toList();
        opener = piece -> new RowReader(piece, common, settings.maxHits(), storage);
    }

    public Layout layout() {
        return layout;
    }

    /** Returns the number of events, if the files tell it. */
    public long size() {
        return Piece.rows(sources);
    }

    /** Describes each file, for the manifest. */
    public List<Map<String, Object>> describe(UnaryOperator<Path> finalPlace) {
        return sources.stream()
                .map(Source::file)
                .<Map<String, Object>>map(file -> new TreeMap<>(
                        Map.of("path", finalPlace.apply(file.path()).toString(), "bytes", file.bytes())))
                .toList();
    }

    public JavaRDD<RawEvent> events(Engine engine) {
        return scan(engine, sources, row -> row.event(row.key()));
    }

    /**
     * Returns the first events of every run, whatever files they are in. Only the keys of the others are read. Large events
     * are passed over ever more readily, which bounds the hits.
     */
    public List<RawEvent> sample(Engine engine) {
        List<Key> keys = scan(engine, sources, RowReader::key)
                .aggregate(new FirstKeys(layout, SAMPLE_EVENTS), FirstKeys::add, FirstKeys::add)
                .keys();
        var ranks = new HashMap<Key, Integer>();
        keys.forEach(key -> ranks.put(key, ranks.size()));
        Map<Integer, RawEvent> chosen = scan(engine, sources, row -> {
                    Key key = row.key();
                    return ranks.containsKey(key) ? row.event(key) : null;
                })
                .mapToPair(event -> new Tuple2<>(ranks.getOrDefault(event.key(), 0), event))
                .filter(ranked -> ranked._2.refusal() == null && (long) ranked._1 * ranked._2.size() <= SAMPLE_HITS)
                .reduceByKeyLocally((a, b) -> Arrays.compare(a.column(Field.X), b.column(Field.X)) < 0 ? a : b);
        return List.copyOf(new TreeMap<>(chosen).values());
    }

    private <T> JavaRDD<T> scan(Engine engine, List<Source> some, Scan.Step<T> step) {
        return Scan.of(engine, some, opener, step);
    }
}
