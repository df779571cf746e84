package org.gemtrack.jobs.input;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.jspecify.annotations.Nullable;

/**
 * A file, with the column in it for each part of the layout.
 *
 * @param perHit whether a row is a hit, rather than an event
 * @param others the columns that are read as they are
 */
record Source(
        InputFile file,
        List<InputColumn> key,
        Map<Field, InputColumn> fields,
        boolean perHit,
        List<InputColumn> others,
        @Nullable Selection events,
        @Nullable Selection hits)
        implements Serializable {
    /** Returns a source of no events, from which some columns are read as they are. */
    static Source whole(InputFile file, List<InputColumn> columns) {
        return new Source(file, List.of(), Map.of(), false, columns, null, null);
    }

    static Source of(InputFile file, Layout layout, InputSettings settings) {
        var columns = new Columns(file);
        var fields = new EnumMap<Field, InputColumn>(Field.class);
        settings.columns().forEach((field, name) -> {
            if (layout.has(field)) {
                fields.put(field, columns.require(name, field.setting()));
            }
        });
        boolean perHit = fields.values().stream().noneMatch(InputColumn::list);
        for (InputColumn column : fields.values()) {
            boolean fits = column.type().isNumber() && column.list() != perHit;
            if (!fits && column.type() != InputColumn.Type.NULL) {
                throw columns.wrongType(column, perHit ? "a number" : "a list of numbers");
            }
        }
        List<InputColumn> key = layout.key().stream()
                .map(part -> columns.require(part.name(), "input.key"))
                .toList();
        return new Source(file, key, fields, perHit, List.of(), null, null);
    }

    Source selecting(@Nullable SelectionCompiler events, @Nullable SelectionCompiler hits) {
        var columns = new Columns(file);
        Selection ofHits = hits == null ? null : hits.compile(columns);
        if (perHit && ofHits != null && ofHits.columns().stream().anyMatch(InputColumn::list)) {
            throw columns.error(ofHits.setting() + " names a list, but here each row is one hit");
        }
        return new Source(file, key, fields, perHit, others, events == null ? null : events.compile(columns), ofHits);
    }
}
