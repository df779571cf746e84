package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import org.gemtrack.fit.TrackFinder;
import org.jspecify.annotations.Nullable;

/**
 * Every setting in force, validated. {@code conf/defaults.conf} documents them.
 *
 * @param all the values by their keys, for the record
 */
public record Settings(
        InputSettings input,
        TrackFinder finder,
        @Nullable Magnet magnet,
        LayerSettings layers,
        MipFilling filling,
        MipFitting fitting,
        SortedMap<String, Object> all)
        implements Serializable {
    static Settings of(Values values) {
        return new Settings(
                InputSettings.of(values, FitSettings.needsLayers(values)),
                FitSettings.finder(values),
                Magnet.of(values),
                LayerSettings.of(values),
                MipFilling.of(values),
                MipFitting.of(values),
                values.all());
    }

    /** Checks what could not be checked before the number of axes was known. */
    public void requireDimension(int dimension) {
        try {
            finder.requireDimension(dimension);
        } catch (IllegalArgumentException e) {
            throw new UserError(
                    "%s; check fit.shapes, fit.resolution and the input's z column", String.valueOf(e.getMessage()));
        }
        layers.unitNormal(dimension);
    }

    /** Returns the settings that decide what a spectrum holds, each in one spelling. */
    public SortedMap<String, String> spectrumSettings(int dimension) {
        var spelled = new TreeMap<String, String>();
        filling.byKey().forEach((key, value) -> spelled.put(key, value.toString()));
        spelled.put("layers.normal", Arrays.toString(layers.unitNormal(dimension)));
        spelled.put(
                "layers.thickness",
                layers.thickness().isEmpty() ? "none" : layers.thickness().toString());
        spelled.put(
                Field.ENERGY.setting(),
                input.columns().getOrDefault(Field.ENERGY, "none").toLowerCase(Locale.ROOT));
        return spelled;
    }
}
