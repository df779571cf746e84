package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.gemtrack.calibration.LayerCalibration;
import org.gemtrack.calibration.SpectrumFiller;
import org.gemtrack.mip.PathCorrection;
import org.jspecify.annotations.Nullable;

/**
 * The {@code mip} settings.
 *
 * @param name that of the text table
 * @param constants the calibration to apply, if any
 */
public record MipSettings(
        SpectrumFiller.Rules filling,
        LayerCalibration.Rules fitting,
        String name,
        @Nullable String constants) implements Serializable {
    /** The silicon in which the default width of the Landau was measured. */
    private static final double REFERENCE_METRES = 0.32e-3;

    static MipSettings of(Values values) {
        return new MipSettings(
                filling(values),
                fitting(values),
                values.text("mip.name").replaceAll("\\s+", " "),
                values.optional("mip.constants"));
    }

    private static SpectrumFiller.Rules filling(Values values) {
        return new SpectrumFiller.Rules(
                values.choice("mip.correction", List.of(PathCorrection.values())),
                values.number("mip.landau-width", value -> value >= 0 && value < 1, "a number from 0 to 1"),
                referenceThickness(values),
                values.whole("mip.min-hits", 2),
                values.number("mip.min-p-value", value -> value >= 0 && value <= 1, "a probability"),
                values.number("mip.max-angle", value -> value > 0 && value < 90, "an angle between 0 and 90 degrees"),
                values.notNegative("mip.isolation"),
                values.isAuto("mip.threshold") ? 0 : values.positive("mip.threshold"),
                values.isAuto("mip.energy-step") ? -1 : values.notNegative("mip.energy-step"));
    }

    /** Without thicknesses it has no effect, and must not keep spectra in different units from being added. */
    private static double referenceThickness(Values values) {
        if (!values.isAuto("mip.reference-thickness")) {
            return values.positive("mip.reference-thickness");
        }
        double metres = values.isNone("layers.thickness")
                ? 1e-3
                : values.metresPerUnit().orElse(1e-3);
        return Double.parseDouble(Float.toString((float) (REFERENCE_METRES / metres)));
    }

    private static LayerCalibration.Rules fitting(Values values) {
        return new LayerCalibration.Rules(
                values.whole("mip.min-entries.channel", 1),
                values.whole("mip.min-entries.chip", 1),
                values.whole("mip.min-entries.layer", 1),
                values.isAuto("mip.chips") ? 0 : values.whole("mip.chips", 1),
                values.isAuto("mip.channels") ? 0 : values.whole("mip.channels", 1));
    }

    /** Returns the rules of filling by their keys, each in one spelling. */
    Map<String, Object> fillingByKey() {
        return Map.of(
                "mip.correction", filling.correction().name().toLowerCase(Locale.ROOT),
                "mip.landau-width", filling.landauWidth(),
                "mip.reference-thickness", filling.referenceThickness(),
                "mip.min-hits", filling.minHits(),
                "mip.min-p-value", filling.minPValue(),
                "mip.max-angle", filling.maxAngle(),
                "mip.isolation", filling.isolation(),
                "mip.threshold", filling.threshold() == 0 ? "auto" : filling.threshold(),
                "mip.energy-step", filling.energyStep() < 0 ? "auto" : filling.energyStep());
    }
}
