package org.gemtrack.jobs.input;

import static org.apache.spark.sql.functions.lit;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.output.Key;
import org.jspecify.annotations.Nullable;

/** The events in any rows that Spark reads. Its columns and selections are checked when it is made. */
public final class Input {
    private static final int SAMPLE_EVENTS = 2000, SAMPLE_HITS = 100_000;

    /** With more runs, the sample is sought in one range of keys and not in one for each. */
    private static final int MOST_RANGES = 32;

    private final Engine engine;
    private final Origin origin;
    private final Layout layout;
    private final boolean rowsAreEvents;
    private final List<Shaped> shapes = new ArrayList<>();
    private final boolean selects;
    private @Nullable List<RawEvent> sample;
    private long rows = -1;

    /** Chooses events by their keys, on the executors. */
    public interface KeyTest extends Predicate<Key>, Serializable {}

    public Input(Engine engine, Origin origin, InputSettings settings) {
        this.engine = engine;
        this.origin = origin;
        Set<Field> fields =
                Layout.fields(origin.sources().stream().map(Source::columns).toList(), settings);
        Predicate<Source> ofEvents = source ->
                source.columns().hits(fields, settings).values().stream().anyMatch(column -> column.lists() > 0);
        rowsAreEvents = origin.sources().stream().allMatch(ofEvents);
        List<String> key = Layout.key(origin, settings, rowsAreEvents);
        List<Source> sources = origin.placed(key);
        layout = Layout.of(KeyColumns.of(sources, key).parts(), fields, settings);
        selects = settings.selectEvents() != null;
        var reading = new Reading(
                layout,
                settings,
                new FileNames(origin.files()),
                selection("input.select-events", settings.selectEvents()),
                selection("input.select-hits", settings.selectHits()),
                engine.cores());
        sources.stream()
                .collect(Collectors.groupingBy(ofEvents::test, TreeMap::new, Collectors.toList()))
                .forEach((events, some) ->
                        shapes.add(events ? new EventRows(reading, some) : new HitRows(reading, some)));
    }

    private @Nullable Selection selection(String setting, @Nullable String sql) {
        return sql == null ? null : new Selection(engine.sql(), setting, sql);
    }

    public Origin origin() {
        return origin;
    }

    /** Returns the columns that are not read, and whose names suggest that they hold a hit's energy. */
    public List<String> likeEnergy() {
        return origin.sources().stream()
                .flatMap(source -> source.columns().all().stream())
                .filter(column -> column.isNumber()
                        && column.origin() == InputColumn.Origin.ROWS
                        && column.lists() == (rowsAreEvents ? 1 : 0))
                .map(InputColumn::name)
                .filter(name -> name.matches(
                        "(?i).*(adc|charge|energ|ampl|signal|edep).*|(.*[._])?(e|q|tot|hg|npe|pe)([._].*)?"))
                .distinct()
                .toList();
    }

    /** Returns the remedy for event numbers that repeat, if that may be because each file is a run. */
    public Optional<String> byFile() {
        List<String> key = layout.key().stream().map(Key.Part::name).toList();
        return layout.runIndex() < 0 && origin.files().size() > 1 && !key.contains("file")
                ? Optional.of("If each file is a run of its own, set input.key = [file, " + String.join(", ", key)
                        + "] and input.run = file.")
                : Optional.empty();
    }

    /** Returns a warning, given how many events have hits from several files. */
    public Optional<String> joinedWarning(long events) {
        return byFile().filter(remedy -> events > 0)
                .map(remedy -> String.format(
                        Locale.ROOT,
                        "%,d events were put together from the hits of several files, which share event numbers and have no run column. %s",
                        events,
                        remedy));
    }

    /** Returns that warning for the sample's events, in a job that does not count all. */
    public Optional<String> joinedWarning() {
        return rowsAreEvents || byFile().isEmpty()
                ? Optional.empty()
                : joinedWarning(sample().stream().filter(RawEvent::joined).count())
                        .map("In a sample, "::concat);
    }

    public Layout layout() {
        return layout;
    }

    /** Returns the number of events before any selection, if each is a row, or else -1. */
    public long size() {
        return rowsAreEvents ? mostEvents() : -1;
    }

    /** Returns a number that the events are unlikely to exceed. */
    public long mostEvents() {
        rows = rows < 0
                ? origin.sources().stream()
                        .mapToLong(source -> source.count().getAsLong())
                        .sum()
                : rows;
        return rows;
    }

    /** Counts the events that fail {@code input.select-events}, and refuses a condition that would split one. */
    public long deselected() {
        return selects ? shapes.stream().mapToLong(Shaped::deselected).sum() : 0;
    }

    /** Returns the events that pass it, in at least one partition. */
    public JavaRDD<RawEvent> events() {
        return events(lit(true), 1);
    }

    /** Returns those whose keys pass a test, as about some share of them do. */
    public JavaRDD<RawEvent> withKeys(KeyTest wanted, double share) {
        return events(new KeyColumns(layout.key()).passes(wanted), share);
    }

    private JavaRDD<RawEvent> events(Column condition, double share) {
        return union(shape -> shape.events(condition, share));
    }

    private <T> JavaRDD<T> union(Function<Shaped, JavaRDD<T>> part) {
        JavaRDD<T> all = shapes.stream().map(part).reduce(JavaRDD::union).orElseThrow();
        return all.getNumPartitions() > 0 ? all : engine.context().parallelize(List.of(), 1);
    }

    /** Returns the first keys of every run, whatever files they are in. */
    public List<Key> firstKeys() {
        Layout common = layout;
        JavaRDD<Key> keys = union(shape -> {
            Dataset<Row> some = shape.rows().select(new KeyColumns(common.key()).all());
            return RowAdapter.rows(some).map(new RowAdapter(common, some.schema(), 0)::key);
        });
        return Sums.of(keys, FirstKeys.class, some -> new FirstKeys(common, SAMPLE_EVENTS).add(some), FirstKeys::add)
                .keys();
    }

    /** Returns the events of the first keys. Large ones are passed over ever more readily, which bounds the hits. */
    public List<RawEvent> sample() {
        sample = sample == null ? readSample() : sample;
        return sample;
    }

    private List<RawEvent> readSample() {
        List<Key> first = firstKeys();
        var ranks = new HashMap<Key, Integer>();
        first.forEach(key -> ranks.put(key, ranks.size()));
        var key = new KeyColumns(layout.key());
        Collection<List<Key>> runs =
                first.stream().collect(Collectors.groupingBy(layout::run)).values();
        Column around = (runs.size() > MOST_RANGES ? Stream.of(first) : runs.stream())
                .map(key::around)
                .reduce(lit(false), Column::or);
        JavaRDD<RawEvent> chosen = events(around.and(key.passes(ranks::containsKey)), 0)
                .filter(event -> event.refusal() == null
                        && (long) ranks.getOrDefault(event.key(), 0) * event.size() <= SAMPLE_HITS);
        return List.copyOf(Sums.of(chosen, Ranked.class, events -> Ranked.of(events, ranks), Ranked::add)
                .events
                .values());
    }

    /** Of events with one key, the one that is kept does not depend on their order. */
    private record Ranked(SortedMap<Integer, RawEvent> events) implements Serializable {
        static Ranked of(Iterator<RawEvent> events, Map<Key, Integer> ranks) {
            var ranked = new Ranked(new TreeMap<>());
            events.forEachRemaining(event -> ranked.add(ranks.getOrDefault(event.key(), 0), event));
            return ranked;
        }

        Ranked add(Ranked other) {
            other.events.forEach(this::add);
            return this;
        }

        private void add(int rank, RawEvent event) {
            events.merge(rank, event, (a, b) -> Arrays.compare(a.column(Field.X), b.column(Field.X)) < 0 ? a : b);
        }
    }
}
