package org.gemtrack.jobs.input;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** Finds a file's columns by the names that users give them. */
record Columns(InputFile file) {
    private static final int MOST_LISTED = 60;

    /** Prefers the exact name, then any letter case, then a field of a struct, then a folder. */
    Optional<InputColumn> find(String name) {
        String field = "." + name.toLowerCase(Locale.ROOT);
        return only(name, file.columns(), name::equals)
                .or(() -> only(name, file.columns(), name::equalsIgnoreCase))
                .or(() -> only(
                        name,
                        file.columns(),
                        other -> other.toLowerCase(Locale.ROOT).endsWith(field)))
                .or(() -> only(name, Folders.columns(file.path()), name::equalsIgnoreCase));
    }

    InputColumn require(String name, String setting) {
        return find(name)
                .orElseThrow(
                        () -> error("there is no column \"" + name + "\"; if it has another name, set " + setting));
    }

    UserError wrongType(InputColumn column, String wanted) {
        String remedy = column.description().equals(ParquetSchema.FLOAT16)
                ? "; float16 is not supported, so write the column as float32"
                : "";
        return error("the column " + column.show() + " must be " + wanted + remedy);
    }

    UserError error(String problem) {
        List<String> all = Stream.concat(file.columns().stream(), Folders.columns(file.path()).stream())
                .map(InputColumn::show)
                .toList();
        String listed = String.join(", ", all.subList(0, Math.min(all.size(), MOST_LISTED)));
        String more = all.size() > MOST_LISTED ? " and " + (all.size() - MOST_LISTED) + " more" : "";
        return new UserError("%s: %s%nIts columns are: %s%s", Storage.show(file.path()), problem, listed, more);
    }

    private Optional<InputColumn> only(String name, List<InputColumn> columns, Predicate<String> matches) {
        List<InputColumn> found =
                columns.stream().filter(column -> matches.test(column.name())).toList();
        if (found.size() > 1) {
            throw error("\"" + name + "\" could be " + found.get(0).name() + " or "
                    + found.get(1).name() + "; give its exact name in input.columns or input.key, or rename one");
        }
        return found.stream().findFirst();
    }
}
