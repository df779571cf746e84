package org.gemtrack.jobs.config;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** A table that is written only on request. */
public enum OptionalTable {
    HITS,
    CROSSINGS;

    static Set<OptionalTable> of(Values values) {
        var tables = EnumSet.noneOf(OptionalTable.class);
        for (String name : values.isNone("output.tables") ? List.<String>of() : values.words("output.tables")) {
            tables.add(Arrays.stream(values())
                    .filter(table -> table.name().equalsIgnoreCase(name))
                    .findAny()
                    .orElseThrow(() -> values.error("output.tables", "the optional tables are hits and crossings")));
        }
        return tables;
    }
}
