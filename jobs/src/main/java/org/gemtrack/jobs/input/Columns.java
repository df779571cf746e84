package org.gemtrack.jobs.input;

import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.spark.sql.types.StructType;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.jspecify.annotations.Nullable;

/** Finds columns by the names that users give them. */
public record Columns(String source, List<InputColumn> all) {
    private static final int MOST_LISTED = 60;

    public Optional<InputColumn> find(String name) {
        return find(name, column -> true, column -> true);
    }

    /** Prefers the exact name, then any letter case, then a field of a struct that suits, then a folder that does. */
    private Optional<InputColumn> find(String name, Predicate<InputColumn> struct, Predicate<InputColumn> folder) {
        String field = "." + name.toLowerCase(Locale.ROOT);
        Predicate<InputColumn> inRows = column -> column.location() == InputColumn.Location.ROWS;
        return only(name, inRows.and(column -> column.name().equals(name)))
                .or(() -> only(name, inRows.and(column -> column.name().equalsIgnoreCase(name))))
                .or(() -> only(
                        name,
                        struct.and(
                                column -> column.name().toLowerCase(Locale.ROOT).endsWith(field))))
                .or(() -> only(name, folder.and(column -> column.name().equalsIgnoreCase(name))));
    }

    private Optional<InputColumn> only(String name, Predicate<InputColumn> matches) {
        List<InputColumn> found = all.stream().filter(matches).toList();
        if (found.size() > 1) {
            throw error("\"" + name + "\" could be " + found.get(0).name() + " or "
                    + found.get(1).name() + "; give its exact name in input.columns or input.key, or rename one");
        }
        return found.stream().findFirst();
    }

    InputColumn require(String name, String setting) {
        return find(name).orElseThrow(() -> missing(name, setting));
    }

    /**
     * Finds a field of the hits. One that the settings do not ask for must belong with x: another list's z is not the
     * hits', nor is the beam's energy in a folder's name.
     */
    Optional<InputColumn> find(Field field, InputSettings settings) {
        InputColumn x = require(name(Field.X, settings), Field.X.setting());
        String name = name(field, settings);
        Predicate<InputColumn> beside = column -> column.parent().equals(x.parent());
        if (settings.required().contains(field)) {
            return find(name, beside, column -> false).or(() -> find(name));
        }
        return find(name, beside, column -> false)
                .or(() -> find(
                        name,
                        column -> field != Field.Z
                                && column.lists() == x.lists()
                                && listOf(column).equals(listOf(x)),
                        column -> field != Field.ENERGY
                                && x.lists() == 0
                                && column.location() == InputColumn.Location.NEAR_FOLDER));
    }

    /** Tells whether pixels are given by their column and row. */
    public boolean isNumbered(InputSettings settings) {
        return find(settings.landmark()).isEmpty()
                && find(String.valueOf(settings.pixels().columns().get(Field.X)))
                        .isPresent();
    }

    private String name(Field field, InputSettings settings) {
        String usual = Objects.requireNonNull(settings.columns().get(field)),
                other = settings.pixels().columns().getOrDefault(field, usual);
        boolean named = field == Field.LAYER
                && !settings.pixels().layers().isEmpty()
                && find(usual).isEmpty()
                && find(other).isPresent();
        return named || (field != Field.LAYER && isNumbered(settings)) ? other : usual;
    }
    /** Returns the list of structs that a column is a field of, if any. */
    private Optional<InputColumn> listOf(InputColumn column) {
        return all.stream()
                .filter(list -> list.lists() > 0 && column.name().startsWith(list.name() + "."))
                .findFirst();
    }

    /** Returns the column of each of some fields. They are all lists, or else a row is a hit. */
    public Map<Field, InputColumn> hits(Set<Field> fields, InputSettings settings) {
        var columns = new EnumMap<Field, InputColumn>(Field.class);
        fields.forEach(field -> columns.put(
                field, find(field, settings).orElseThrow(() -> missing(name(field, settings), field.setting()))));
        int lists = columns.values().stream().anyMatch(column -> column.lists() > 0) ? 1 : 0;
        for (InputColumn column : columns.values()) {
            boolean names = column.isText()
                    && column.equals(columns.get(Field.LAYER))
                    && !settings.pixels().layers().isEmpty();
            if (!((column.isNumber() || names) && column.lists() == lists) && !column.isNull()) {
                throw wrongType(column, lists == 0 ? "a number" : "a list of numbers");
            }
        }
        return columns;
    }

    private UserError missing(@Nullable String name, String setting) {
        return error("there is no column \"" + name + "\"; if it has another name, set " + setting);
    }

    UserError wrongType(InputColumn column, String wanted) {
        String remedy = column.description().equals("float16")
                ? "; float16 is not supported, so write the column as float32"
                : "";
        return error("the column " + column.show() + " must be " + wanted + remedy);
    }

    public UserError error(String problem) {
        List<String> shown = all.stream()
                .filter(column -> !(column.type() instanceof StructType))
                .map(InputColumn::show)
                .toList();
        String more = shown.size() > MOST_LISTED ? " and " + (shown.size() - MOST_LISTED) + " more" : "";
        return new UserError(
                "%s: %s%nIts columns are: %s%s",
                source, problem, String.join(", ", shown.subList(0, Math.min(shown.size(), MOST_LISTED))), more);
    }
}
