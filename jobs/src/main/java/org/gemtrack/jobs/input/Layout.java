package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Key;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.output.KeyPart;
import org.gemtrack.jobs.output.Kind;
import org.jspecify.annotations.Nullable;

/**
 * What the events of an input have, whichever file they come from.
 *
 * @param runIndex the part of the key that names the run, or -1
 * @param time the type of the hits' times; null if they are not read
 * @param stream whether its events were cut from a stream, so that their time is their key
 * @param tick the unit of its times, in ns
 */
public record Layout(
        List<KeyPart> key,
        int runIndex,
        Set<Field> fields,
        @Nullable Kind time,
        boolean stream,
        double tick,
        Places places)
        implements Serializable {
    public static final String EVENT_TIME = "event_time";

    /** Which of a hit's coordinates the settings must give: its x and y from a column and a row, and its z from its layer. */
    public record Places(boolean numbered, boolean depthless) implements Serializable {
        public static final Places GIVEN = new Places(false, false);

        public static Places of(List<Columns> sources, Set<Field> fields, InputSettings settings) {
            boolean numbered = sources.get(0).isNumbered(settings);
            for (Columns other : sources) {
                if (other.isNumbered(settings) != numbered) {
                    throw other.error("some inputs have x and y, and others column and row; reconstruct them apart");
                } else if (numbered && !fields.contains(Field.LAYER)) {
                    throw other.error("column and row need the column layer, or with --geometry the column detector");
                }
            }
            return new Places(
                    numbered,
                    fields.contains(Field.LAYER)
                            && !fields.contains(Field.Z)
                            && settings.columns().containsKey(Field.Z)
                            && (numbered || settings.pixels().hasDepths()));
        }
    }

    /** Takes the parts of the key that are columns. A stream's has the time of its event after those. */
    static Layout of(List<Columns> sources, List<KeyPart> keyColumns, boolean stream, InputSettings settings) {
        Set<Field> fields = fields(sources, settings);
        if (stream) {
            fields.add(Field.TIME);
        }
        List<InputColumn> times = sources.stream()
                .flatMap(columns ->
                        Stream.ofNullable(columns.hits(fields, settings).get(Field.TIME)))
                .toList();
        Kind time = times.stream().allMatch(InputColumn::isWhole) ? Kind.LONG : Kind.DOUBLE;
        var key = new ArrayList<>(keyColumns);
        if (stream) {
            key.add(new KeyPart(EVENT_TIME, time));
        }
        return new Layout(
                key,
                runIndex(key.stream().map(KeyPart::name).toList(), settings.run()),
                fields,
                times.isEmpty() ? null : time,
                stream,
                tick(times, settings),
                Places.of(sources, fields, settings));
    }

    private static double tick(List<InputColumn> times, InputSettings settings) {
        List<Double> ticks = times.stream()
                .map(column -> column.isTime() ? column.tick() : settings.tick())
                .distinct()
                .toList();
        if (ticks.size() > 1) {
            throw new UserError("the inputs' times have different units; write them alike, or reconstruct them apart");
        }
        return ticks.isEmpty() ? settings.tick() : ticks.get(0);
    }

    /** Returns the fields that the settings require, and those others that some source has. */
    public static Set<Field> fields(List<Columns> sources, InputSettings settings) {
        return settings.columns().keySet().stream()
                .filter(field -> settings.required().contains(field)
                        || (field != Field.TIME && anyHas(sources, columns -> columns.find(field, settings))))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Field.class)));
    }

    /** Tells whether an input with a row for each hit has times and no events. */
    static boolean isStream(InputSources origin, InputSettings settings) {
        return settings.key().isEmpty()
                && settings.columns().containsKey(Field.TIME)
                && !has(origin, "event")
                && anyHas(origin.columns(), columns -> columns.find(Field.TIME, settings));
    }

    /** Returns the name of the column that parts a stream into runs, if there is one. */
    static List<String> runOfStream(InputSources origin, InputSettings settings) {
        return switch (settings.run()) {
            case "auto", "none" -> has(origin, "run") ? List.of("run") : List.of();
            default -> List.of(settings.run());
        };
    }

    private static boolean has(InputSources origin, String column) {
        return anyHas(origin.columns(), columns -> columns.find(column));
    }

    /** Returns the names of the key's columns. */
    static List<String> key(InputSources origin, InputSettings settings, boolean rowsAreEvents) {
        if (!settings.key().isEmpty()) {
            return settings.key();
        } else if (rowsAreEvents && !has(origin, "event") && !origin.files().isEmpty()) {
            return List.of("file", has(origin, "row") ? "entry" : "row");
        }
        return has(origin, "run") ? List.of("run", "event") : List.of("event");
    }

    private static int runIndex(List<String> key, String run) {
        String wanted = run.equals("auto") ? "(?i).*run.*" : "(?i)" + Pattern.quote(run);
        int index = IntStream.range(0, key.size())
                .filter(i -> key.get(i).matches(wanted))
                .findFirst()
                .orElse(-1);
        if (index < 0 && !run.equals("auto") && !run.equals("none")) {
            throw new UserError(
                    "input.run = %s is not one of the key columns, which are %s", run, String.join(", ", key));
        }
        return index;
    }

    /** Returns an event's run, as a key of one part that is null if the input has no runs. */
    public Key run(Key event) {
        return runIndex < 0 ? Key.NONE : new Key(new Object[] {event.get(runIndex)});
    }

    /** Tells whether the key is no more than a run and a whole number, which then gives the order of a run's events. */
    public boolean isOrdered() {
        return key.size() == (runIndex < 0 ? 1 : 2)
                && runIndex != key.size() - 1
                && key.get(key.size() - 1).kind() == Kind.LONG;
    }

    public Kind runKind() {
        return runIndex < 0 ? Kind.LONG : key.get(runIndex).kind();
    }

    public boolean has(Field field) {
        return fields.contains(field);
    }

    /** Returns those of layer, chip and channel that the events have. */
    public List<Field> address() {
        return Field.ADDRESS.stream().filter(this::has).toList();
    }

    public int dimension() {
        return has(Field.Z) || places.depthless ? 3 : 2;
    }

    private static boolean anyHas(List<Columns> sources, Function<Columns, Optional<InputColumn>> find) {
        return sources.stream().map(find).flatMap(Optional::stream).anyMatch(column -> !column.isNull());
    }
}
