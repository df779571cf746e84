package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.output.KeyPart;
import org.jspecify.annotations.Nullable;

/** The events in any rows that Spark reads. Its columns and selections are checked when it is made. */
public final class Input {

    /** Fewer events that several files share say nothing of those files. */
    private static final int FEWEST_JOINED = 100;

    private final Engine engine;
    private final InputSources origin;
    private final Layout layout;
    private final boolean rowsAreEvents;
    private final List<EventBuilder> builders = new ArrayList<>();
    private final boolean selects;
    private final @Nullable HitStream stream;
    private final List<String> remarks = new ArrayList<>();
    private @Nullable Sample sample;
    private long rows = -1;

    /** Chooses events by their keys, on the executors. */
    public interface KeyTest extends Predicate<Key>, Serializable {}

    public Input(Engine engine, InputSources origin, InputSettings settings) {
        this.engine = engine;
        this.origin = origin;
        Set<Field> fields = Layout.fields(origin.columns(), settings);
        Predicate<Source> ofEvents = source ->
                source.columns().hits(fields, settings).values().stream().anyMatch(column -> column.lists() > 0);
        rowsAreEvents = origin.sources().stream().allMatch(ofEvents);
        boolean streams = !rowsAreEvents && Layout.isStream(origin, settings);
        List<String> key = streams ? Layout.runOfStream(origin, settings) : Layout.key(origin, settings, rowsAreEvents);
        List<Source> sources = origin.placed(key);
        layout = Layout.of(origin.columns(), KeyColumns.of(sources, key).parts(), streams, settings);
        selects = settings.selectEvents() != null;
        var reading = new ReadContext(
                layout,
                settings,
                new FileNames(origin.files()),
                selection("input.select-events", settings.selectEvents()),
                selection("input.select-hits", settings.selectHits()),
                engine.cores());
        stream = streams ? new HitStream(reading, sources) : null;
        if (stream != null) {
            builders.add(stream);
            return;
        }
        sources.stream()
                .collect(Collectors.groupingBy(ofEvents::test, TreeMap::new, Collectors.toList()))
                .forEach((events, some) ->
                        builders.add(events ? new EventRows(reading, some) : new HitRows(reading, some)));
    }

    private @Nullable Selection selection(String setting, @Nullable String sql) {
        return sql == null ? null : new Selection(engine.sql(), setting, sql);
    }

    /** Returns the same rows, read with other settings. */
    Input with(InputSettings settings) {
        return new Input(engine, origin, settings);
    }

    Optional<HitStream> stream() {
        return Optional.ofNullable(stream);
    }

    /** Cuts a stream with some delays from now on, unless there are none. They are by layer, and in ns. */
    public void delay(Map<Integer, Double> delays) {
        if (stream != null && !delays.isEmpty() && stream.delay(delays)) {
            sample = null;
        }
    }

    void warn(String warning) {
        remarks.add(warning);
    }

    /** Returns what a user should know of how it was read. */
    public List<String> warnings() {
        return Stream.concat(origin.warnings().stream(), remarks.stream()).toList();
    }

    public InputSources origin() {
        return origin;
    }

    /** Returns the columns that are not read, and whose names suggest that they hold a hit's energy. */
    public List<String> likeEnergy() {
        return origin.columns().stream()
                .flatMap(columns -> columns.all().stream())
                .filter(column -> column.isNumber()
                        && column.location() == InputColumn.Location.ROWS
                        && column.lists() == (rowsAreEvents ? 1 : 0))
                .map(InputColumn::name)
                .filter(name -> name.matches(
                        "(?i).*(adc|charge|energ|ampl|signal|edep).*|(.*[._])?(e|q|tot|hg|npe|pe)([._].*)?"))
                .distinct()
                .toList();
    }

    /** Returns the remedy for event numbers that repeat, if that may be because each file is a run. */
    public Optional<String> byFile() {
        List<String> key = layout.key().stream().map(KeyPart::name).toList();
        return stream == null && layout.runIndex() < 0 && origin.files().size() > 1 && !key.contains("file")
                ? Optional.of("If each file is a run of its own, set input.key = [file, " + String.join(", ", key)
                        + "] and input.run = file.")
                : Optional.empty();
    }

    /** Refuses files that each count their own events, unless the user has chosen the key. Spark's parts of one table do not. */
    void requireOwnNumbers(InputSettings settings) {
        Optional<String> remedy = byFile().filter(unused -> !rowsAreEvents
                && settings.key().isEmpty()
                && layout.has(Field.LAYER)
                && !origin.files().stream().allMatch(file -> file.getName().startsWith("part-")));
        List<RawEvent> joined = remedy.isEmpty()
                ? List.of()
                : survey().stream().filter(RawEvent::joined).toList();
        if (2
                        * joined.stream()
                                .filter(event -> event.files() == RawEvent.Files.EACH_WHOLE)
                                .count()
                > Math.max(joined.size(), FEWEST_JOINED)) {
            throw new UserError(
                    "several files have whole events with the same numbers, which would be merged. %s If they are parts of the same events, set input.key = [event].",
                    remedy.orElseThrow());
        }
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
                : joinedWarning(survey().stream().filter(RawEvent::joined).count())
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
        rows = rows < 0 ? Source.rowsOf(origin.sources()) : rows;
        return rows;
    }

    /** Counts the events that fail {@code input.select-events}, and refuses a condition that would split one. */
    public long deselected() {
        return selects ? builders.stream().mapToLong(EventBuilder::deselected).sum() : 0;
    }

    /** Returns the events that pass it, in at least one partition. */
    public JavaRDD<RawEvent> events() {
        return union(EventBuilder::events);
    }

    /** Returns those whose keys pass a test, as about some share of them do. */
    public JavaRDD<RawEvent> withKeys(KeyTest wanted, double share) {
        return share < 1
                ? union(builder -> builder.events(wanted, share))
                : events().filter(event -> wanted.test(event.key()));
    }

    private JavaRDD<RawEvent> union(Function<EventBuilder, JavaRDD<RawEvent>> part) {
        JavaRDD<RawEvent> all =
                builders.stream().map(part).reduce(JavaRDD::union).orElseThrow();
        return all.getNumPartitions() > 0 ? all : engine.context().parallelize(List.of(), 1);
    }

    /** Counts the rows of each run. */
    public Map<Key, Long> rowsByRun() {
        if (layout.runIndex() < 0) {
            return Map.of(Key.NONE, mostEvents());
        }
        return keys().groupBy(new KeyColumns(layout.key()).all()[layout.runIndex()]).count().collectAsList().stream()
                .collect(Collectors.toMap(row -> new Key(new Object[] {row.get(0)}), row -> row.getLong(1)));
    }

    private Dataset<Row> keys() {
        return builders.stream()
                .map(builder -> builder.rows().select(new KeyColumns(layout.key()).all()))
                .reduce(Dataset::union)
                .orElseThrow();
    }

    /** Returns the least few keys. */
    public List<Key> firstKeys(int count) {
        if (stream != null) {
            return events().map(RawEvent::key).takeOrdered(count);
        }
        var key = new KeyColumns(layout.key());
        return keys().distinct().orderBy(key.all()).takeAsList(count).stream()
                .map(key::of)
                .toList();
    }

    /** Returns the sample that is enough for all but an alignment. */
    public List<RawEvent> survey() {
        return sample(Sample.Size.SURVEY).events();
    }

    /** Returns a sample. The input is read for it only if no sample as large has been taken. */
    public Sample sample(Sample.Size size) {
        if (sample == null || sample.size.events() < size.events()) {
            sample = sample(size, Sample.PLACED, key -> true);
        }
        return sample.size.equals(size) ? sample : new Sample(size).add(sample);
    }

    /** Takes a new sample of some events. Only a share of the keys is made into events, and that grows if the sample is not filled. */
    public Sample sample(Sample.Size size, Sample.HitTest lights, KeyTest among) {
        double share = Math.min(1, 1.5 * (rowsAreEvents ? size.events() : size.hits()) / mostEvents());
        while (true) {
            double below = share;
            Sample taken = Sums.of(
                    withKeys(key -> Sample.share(key) < below && among.test(key), share),
                    Sample.class,
                    events -> new Sample(size).add(events, lights),
                    Sample::add);
            share = taken.shareNeeded(below);
            if (share <= below) {
                return taken;
            }
        }
    }
}
