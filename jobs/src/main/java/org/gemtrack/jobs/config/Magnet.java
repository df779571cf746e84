package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The strength of a magnetic field, with the unit that lengths are in. */
public record Magnet(double tesla, double metresPerUnit) implements Serializable {
    private static final Map<String, Double> METRES = Map.of("um", 1e-6, "mm", 1e-3, "cm", 1e-2, "m", 1.0);

    /** Returns null if no strength is given. */
    static @Nullable Magnet of(Values values) {
        FitSettings.helix(values);
        String unit = values.text("input.length-unit");
        Double metres = METRES.get(unit);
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
