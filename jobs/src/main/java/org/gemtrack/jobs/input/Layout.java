package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;

/** What the events of an input have, whichever file they come from. */
public record Layout(List<Key.Part> key, Set<Field> fields) implements Serializable {
    static Layout of(List<InputFile> files, InputSettings settings) {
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
        return new Layout(names.stream().map(name -> part(all, name)).toList(), fields);
    }

    public boolean has(Field field) {
        return fields.contains(field);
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
