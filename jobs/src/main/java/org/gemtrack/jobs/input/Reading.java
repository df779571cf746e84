package org.gemtrack.jobs.input;

import java.util.Map;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.InputSettings;
import org.jspecify.annotations.Nullable;

/**
 * What the reading of all sources of an input shares.
 *
 * @param events the condition of {@code input.select-events}
 * @param hits that of {@code input.select-hits}
 */
record Reading(
        Layout layout,
        InputSettings settings,
        FileNames files,
        @Nullable Selection events,
        @Nullable Selection hits,
        int cores) {
    KeyColumns key() {
        return new KeyColumns(layout.key());
    }

    Map<Field, InputColumn> fields(Source source) {
        return source.columns().hits(layout.fields(), settings);
    }
}
