package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gemtrack.mip.PathCorrection;

/**
 * The settings by which spectra are filled. Spectra add only if these agree.
 *
 * @param maxAngle in degrees
 * @param threshold zero for the least energy seen
 * @param energyStep negative if it is to be recognised
 */
public record MipFilling(
        PathCorrection correction,
        double landauWidth,
        double referenceThickness,
        int minHits,
        double minPValue,
        double maxAngle,
        double isolation,
        double threshold,
        double energyStep)
        implements Serializable {
    static MipFilling of(Values values) {
        return new MipFilling(
                values.choice("mip.correction", List.of(PathCorrection.values())),
                values.number("mip.landau-width", value -> value >= 0 && value < 1, "a number from 0 to 1"),
                values.positive("mip.reference-thickness"),
                values.whole("mip.min-hits", 2),
                values.number("mip.min-p-value", value -> value >= 0 && value <= 1, "a probability"),
                values.number("mip.max-angle", value -> value > 0 && value < 90, "an angle between 0 and 90 degrees"),
                values.notNegative("mip.isolation"),
                values.isAuto("mip.threshold") ? 0 : values.positive("mip.threshold"),
                values.isAuto("mip.energy-step") ? -1 : values.notNegative("mip.energy-step"));
    }

    /** Returns the values by their keys, each in one spelling. */
    Map<String, Object> byKey() {
        return Map.of(
                "mip.correction", correction.name().toLowerCase(Locale.ROOT),
                "mip.landau-width", landauWidth,
                "mip.reference-thickness", referenceThickness,
                "mip.min-hits", minHits,
                "mip.min-p-value", minPValue,
                "mip.max-angle", maxAngle,
                "mip.isolation", isolation,
                "mip.threshold", threshold == 0 ? "auto" : threshold,
                "mip.energy-step", energyStep < 0 ? "auto" : energyStep);
    }
}
