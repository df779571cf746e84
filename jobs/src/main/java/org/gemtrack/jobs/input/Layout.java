package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;

/** What the events of an input have, whichever file they come from.
 *
 * @param runIndex the part of the key that names the run, or -1
 */
public record Layout(List<Key.Part> key, int runIndex, Set<Field> fields) implements Serializable {
    /** A lone event needs no key. */
    static Layout of(List<InputFile> files, InputSettings settings, boolean lone) {
        List<Columns> all = files.stream().map(Columns::new).toList();
        var fields = EnumSet.noneOf(Field.class);
        settings.columns().forEach((field, name) -> {
            if (settings.required().contains(field) || anyHas(all, name)) {
                fields.add(field);
            }
        });
        List<String> names = !settings.key().isEmpty()
                ? settings.key()
                : anyHas(all, "run") ? List.of("run", "event") : List.of("event");
        names = names.stream().filter(name -> !lone || anyHas(all, name)).toList();
        return new Layout(
                names.stream().map(name -> part(all, name)).toList(), runIndex(names, settings.run()), fields);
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
        return new Key(new Object[] {runIndex < 0 ? null : event.get(runIndex)});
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
        return has(Field.Z) ? 3 : 2;
    }

    private static boolean anyHas(List<Columns> files, String name) {
        return files.stream()
                .flatMap(columns -> columns.find(name).stream())
                .anyMatch(column -> column.type() != InputColumn.Type.NULL);
    }

    /** Chooses a type that holds the key of every file. */
    private static Key.Part part(List<Columns> files, String name) {
        var types = EnumSet.noneOf(InputColumn.Type.class);
        for (Columns columns : files) {
            InputColumn column = columns.require(name, "input.key");
            if (column.list() || column.type() == InputColumn.Type.UNREADABLE) {
                throw columns.wrongType(column, "one number or text for each row, since it is a key");
            }
            types.add(column.type());
        }
        Kind kind = Kind.LONG;
        if (types.contains(InputColumn.Type.TEXT) || types.contains(InputColumn.Type.BOOLEAN)) {
            kind = Kind.STRING;
        } else if (types.contains(InputColumn.Type.UNSIGNED)) {
            kind = Kind.UNSIGNED;
        } else if (types.contains(InputColumn.Type.REAL) && !types.contains(InputColumn.Type.INTEGER)) {
            kind = Kind.DOUBLE;
        }
        return new Key.Part(files.get(0).require(name, "input.key").name(), kind);
    }
}
