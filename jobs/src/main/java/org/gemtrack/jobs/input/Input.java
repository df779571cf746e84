package org.gemtrack.jobs.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Storage;

/** The events in a user's files. Its columns are checked when it is made, before Spark starts. */
public final class Input {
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

    private <T> JavaRDD<T> scan(Engine engine, List<Source> some, Scan.Step<T> step) {
        List<List<Piece>> tasks = Piece.plan(some, engine.cores());
        Scan.Opener open = opener;
        return engine.context().parallelize(tasks, tasks.size()).flatMap(pieces -> new Scan<>(pieces, open, step));
    }
}
