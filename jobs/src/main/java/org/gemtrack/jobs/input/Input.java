package org.gemtrack.jobs.input;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Key;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The events in a user's files. Its columns are checked when it is made, before Spark starts. */
public final class Input {
    private static final int SAMPLE_EVENTS = 2000;
    private static final int SAMPLE_HITS = 100_000;

    private final Engine engine;
    private final InputFiles files;
    private final List<Source> sources;
    private final Layout layout;
    private final int maxHits;
    private final Scan.Opener opener;
    private @Nullable List<RawEvent> sample;

    /** Chooses events by their keys, on the executors. */
    public interface KeyTest extends Predicate<Key>, Serializable {}

    public Input(Session session, InputFiles files, InputSettings settings) {
        this(session, files, settings, false);
    }

    /** A lone event needs no key columns. */
    Input(Session session, InputFiles files, InputSettings settings, boolean lone) {
        this.files = files;
        engine = session.engine();
        maxHits = settings.maxHits();
        Layout common = Layout.of(files.readable(), settings, lone);
        layout = common;
        List<Source> plain = files.readable().stream()
                .map(file -> Source.of(file, common, settings))
                .toList();
        SelectionCompiler events = compiler("input.select-events", settings.selectEvents(), false);
        SelectionCompiler hits = compiler("input.select-hits", settings.selectHits(), true);
        sources = plain.stream().map(source -> source.selecting(events, hits)).toList();
        Storage storage = session.storage();
        opener = piece -> new RowReader(piece, common, settings.maxHits(), storage);
    }

    private @Nullable SelectionCompiler compiler(String setting, @Nullable String sql, boolean byHit) {
        return sql == null ? null : new SelectionCompiler(engine, setting, sql, byHit);
    }

    public InputFiles files() {
        return files;
    }

    public Layout layout() {
        return layout;
    }

    /** Returns the number of rows, if the files tell it, or else -1. */
    public long rows() {
        return sources.stream().allMatch(source -> source.file().isCounted()) ? Piece.rows(sources) : -1;
    }

    /** Returns the number of events, if each is a row, or else -1. */
    public long size() {
        return sources.stream().anyMatch(Source::perHit) ? -1 : rows();
    }

    /** Returns a number that the events are unlikely to exceed. */
    public long mostEvents() {
        return Piece.rows(sources);
    }

    public JavaRDD<RawEvent> events() {
        return events(row -> row, Piece.rows(sources(true)));
    }

    /** Returns the few events whose keys pass a test. Only the keys of the others are read. */
    public JavaRDD<RawEvent> withKeys(KeyTest wanted) {
        return withKeys(wanted, 0);
    }

    /** The same, for about some share of the events. */
    public JavaRDD<RawEvent> withKeys(KeyTest wanted, double share) {
        return events(row -> wanted.test(row.key()) ? row : null, (long) (share * Piece.rows(sources(true))));
    }

    private JavaRDD<RawEvent> events(Scan.Step<RowReader> filter, long hitRows) {
        var parts = new ArrayList<JavaRDD<RawEvent>>();
        if (!sources(false).isEmpty()) {
            parts.add(Scan.of(engine, sources(false), opener, row -> filter.read(row) == null ? null : row.event()));
        }
        if (!sources(true).isEmpty()) {
            parts.add(HitShuffle.events(
                    Scan.of(engine, sources(true), opener, filter), hitRows, engine.cores(), layout, maxHits));
        }
        return parts.stream().reduce(JavaRDD::union).orElseThrow();
    }

    private List<Source> sources(boolean perHit) {
        return sources.stream().filter(source -> source.perHit() == perHit).toList();
    }

    /** Returns the first keys of every run, whatever files they are in. */
    public List<Key> firstKeys() {
        return Scan.of(engine, sources, opener, row -> row.isSelected() ? row.key() : null)
                .aggregate(new FirstKeys(layout, SAMPLE_EVENTS), FirstKeys::add, FirstKeys::add)
                .keys();
    }

    /** Returns the events of the first keys. Large ones are passed over ever more readily, which bounds the hits. */
    public List<RawEvent> sample() {
        if (sample == null) {
            sample = readSample();
        }
        return sample;
    }

    private List<RawEvent> readSample() {
        var ranks = new HashMap<Key, Integer>();
        firstKeys().forEach(key -> ranks.put(key, ranks.size()));
        Map<Integer, RawEvent> chosen = withKeys(ranks::containsKey)
                .mapToPair(event -> new Tuple2<>(ranks.getOrDefault(event.key(), 0), event))
                .filter(ranked -> ranked._2.refusal() == null && (long) ranked._1 * ranked._2.size() <= SAMPLE_HITS)
                .reduceByKeyLocally((a, b) -> Arrays.compare(a.column(Field.X), b.column(Field.X)) < 0 ? a : b);
        return List.copyOf(new TreeMap<>(chosen).values());
    }

    /** Reads the one text file of this input without Spark. */
    Iterator<RawEvent> readHere() throws IOException {
        var groups = new HitGroups(layout, maxHits);
        var values = new double[layout.fields().size()];
        try (RowReader row = opener.open(new Piece(sources.get(0), 0, 0, 0))) {
            while (row.next()) {
                row.hit(values);
                groups.of(row.key()).add(row.isSelected(), values);
            }
        }
        return groups.events();
    }

    /** Returns the names of the first file's columns that play no part. */
    List<String> unread() {
        Source source = sources.get(0);
        var columns = new ArrayList<>(source.file().columns());
        columns.removeAll(source.key());
        columns.removeAll(source.fields().values());
        Stream.of(source.events(), source.hits())
                .filter(Objects::nonNull)
                .forEach(selection -> columns.removeAll(selection.columns()));
        return columns.stream()
                .map(InputColumn::name)
                .filter(name -> !name.isEmpty())
                .toList();
    }
}
