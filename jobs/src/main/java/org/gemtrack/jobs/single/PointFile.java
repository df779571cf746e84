package org.gemtrack.jobs.single;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.HitBuffer;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.text.TextTable;

/** A text file of one event's hits, read without Spark. */
final class PointFile {
    private static final int MOST_BYTES = 1 << 27;

    /** Names that are more axes, beside x, y and z. */
    private static final String AXIS = "(?i)[t-z]|x\\d+";

    private final String name;
    private final byte[] text;
    private final InputSettings settings;

    /** Keeps the text, since standard input can be read only once. */
    PointFile(InputStream in, String name, InputSettings settings) throws IOException {
        this.name = name;
        this.settings = settings;
        text = in.readNBytes(MOST_BYTES);
        if (InputFiles.isParquet(text)) {
            throw new UserError("%s is a Parquet file; choose one of its events with --event", name);
        } else if (in.read() >= 0) {
            throw new UserError("%s is over 128 MB; choose one of its events with --event", name);
        }
    }

    /** Tells whether the header names the columns as the job's input does, rather than just the axes of a space. */
    boolean isLikeInput() throws IOException {
        try (TextTable table = table()) {
            boolean named = Stream.of(Field.X, Field.Y)
                    .allMatch(axis ->
                            table.column(String.valueOf(settings.columns().get(axis))) >= 0);
            return named && (table.width() <= 3 || !table.header().stream().allMatch(column -> column.matches(AXIS)));
        }
    }

    /** Returns the fields that the header names. A lone event needs no key. */
    Layout layout() throws IOException {
        try (TextTable table = table()) {
            var fields = EnumSet.noneOf(Field.class);
            settings.columns().forEach((field, column) -> {
                if (table.column(column) >= 0
                        && (field != Field.TIME || settings.required().contains(field))) {
                    fields.add(field);
                } else if (settings.required().contains(field)) {
                    throw new UserError(
                            "%s: there is no column \"%s\"; if it has another name, set %s%nIts columns are: %s",
                            name, column, field.setting(), String.join(", ", table.header()));
                }
            });
            return new Layout(
                    List.of(),
                    -1,
                    fields,
                    fields.contains(Field.TIME) ? Kind.DOUBLE : null,
                    false,
                    settings.tick(),
                    Layout.Places.GIVEN);
        }
    }

    /** Returns the file's only event, and says which columns play no part. Only a selection needs Spark. */
    RawEvent event(Layout layout, Session session) throws IOException {
        try (TextTable table = table()) {
            List<String> key = (settings.key().isEmpty() ? Stream.of("run", "event") : settings.key().stream())
                    .filter(column -> table.column(column) >= 0)
                    .toList();
            int[] columns = layout.fields().stream()
                    .mapToInt(field ->
                            table.column(String.valueOf(settings.columns().get(field))))
                    .toArray();
            var hits = new HitBuffer(new Key(new Object[0]), layout.fields().toArray(Field[]::new), settings.maxHits());
            String first = null;
            while (table.next()) {
                String its = key.stream()
                        .map(column -> column + "=" + table.text(table.column(column)))
                        .collect(Collectors.joining(","));
                first = first == null ? its : first;
                if (!its.equals(first)) {
                    throw new UserError("%s holds several events; choose one, as with --event %s", name, first);
                }
                hits.add(0, Arrays.stream(columns).mapToDouble(table::number).toArray());
            }
            if (first == null) {
                throw new UserError("%s holds no points", name);
            }
            String selections = (settings.selectEvents() + " " + settings.selectHits()).toLowerCase(Locale.ROOT);
            List<String> unread = table.header().stream()
                    .filter(column -> !column.isEmpty()
                            && Stream.concat(key.stream(), settings.columns().values().stream())
                                    .noneMatch(column::equalsIgnoreCase))
                    .filter(column ->
                            !selections.matches("(?s).*\\b" + Pattern.quote(column.toLowerCase(Locale.ROOT)) + "\\b.*"))
                    .toList();
            if (!unread.isEmpty()) {
                session.console()
                        .progress("Not read: %s. To choose the axes, use --columns.", String.join(", ", unread));
            }
            return settings.selectEvents() == null && settings.selectHits() == null
                    ? hits.event()
                    : selected(session.engine());
        }
    }

    /** All rows are of one file, so that is their key. */
    private RawEvent selected(Engine engine) throws IOException {
        var input = new Input(engine, InputFiles.ofText(name, text, settings, engine), settings.keyedBy("file"));
        if (input.deselected() > 0) {
            throw new UserError("%s cannot be fitted: it fails input.select-events", name);
        }
        return input.events().first();
    }

    /** Returns the coordinates by axis. The axes are the columns chosen, by name or by number from 1, or else all. */
    double[][] axes(List<String> chosen) throws IOException {
        try (TextTable table = table()) {
            if (table.width() == 0) {
                throw new UserError("%s holds no points", name);
            } else if (settings.needsNames()) {
                throw new UserError(
                        "%s: the settings refer to layers or other columns by name, so a header must name x, y and those",
                        name);
            }
            int[] columns = chosen.isEmpty()
                    ? all(table)
                    : chosen.stream().mapToInt(column -> index(table, column)).toArray();
            List<DoubleStream.Builder> axes = Arrays.stream(columns)
                    .mapToObj(unused -> DoubleStream.builder())
                    .toList();
            for (int hits = 1; table.next(); hits++) {
                if (hits > settings.maxHits()) {
                    throw table.error("there are more hits than input.max-hits = " + settings.maxHits());
                } else if (chosen.isEmpty()
                        && table.header().isEmpty()
                        && columns.length < table.width()
                        && table.text(columns.length) != null) {
                    throw table.error(
                            columns.length,
                            "is in a column that the first rows leave empty; choose the axes with --columns");
                }
                for (int axis = 0; axis < columns.length; axis++) {
                    axes.get(axis).add(table.number(columns[axis]));
                }
            }
            return axes.stream().map(axis -> axis.build().toArray()).toArray(double[][]::new);
        }
    }

    /** Leaves out a column of row numbers, which has no name, and one made by a separator at the end of each line. */
    private int[] all(TextTable table) {
        for (String column : table.header()) {
            if (column.matches("(?i)event|run|layer|chip|channel|energy")) {
                throw new UserError(
                        "%s: \"%s\" is no axis, and there are no columns x and y; choose the axes with --columns",
                        name, column);
            }
        }
        int width = table.width()
                - (table.header().isEmpty() && table.sample(table.width() - 1).isEmpty() ? 1 : 0);
        return IntStream.range(0, width)
                .filter(column ->
                        table.header().isEmpty() || !table.header().get(column).isEmpty())
                .toArray();
    }

    private int index(TextTable table, String column) {
        int index = column.matches("\\d{1,6}") ? Integer.parseInt(column) - 1 : table.column(column);
        if (index < 0 || index >= table.width()) {
            throw new UserError(
                    "--columns: %s has no column %s; it has %s",
                    name, column, table.header().isEmpty() ? table.width() : String.join(", ", table.header()));
        }
        return index;
    }

    private TextTable table() throws IOException {
        return new TextTable(new ByteArrayInputStream(text), name, settings.landmark());
    }
}
