package org.gemtrack.jobs.config;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The strength of a magnetic field, with the unit that lengths are in. */
public record Magnet(double tesla, double metresPerUnit) implements Serializable {

    /** Returns null if no strength is given. */
    static @Nullable Magnet of(Values values) {
        FitSettings.helix(values);
        String unit = values.text("input.length-unit");
        Double metres = values.metresPerUnit().orElse(null);
        if (metres == null && !values.isNone("field.tesla")) {
            throw values.error("input.length-unit", "expected um, mm, cm or m, which a momentum needs");
        } else if (metres == null && !unit.matches("none|pixels")) {
            throw values.error("input.length-unit", "expected um, mm, cm, m or pixels");
        }
        return metres == null || values.isNone("field.tesla")
                ? null
                : new Magnet(values.positive("field.tesla"), metres);
    }
}
