package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.List;
import java.util.SortedMap;
import org.gemtrack.fit.TrackFinder;

/**
 * Every setting in force, validated. {@code conf/defaults.conf} documents them.
 *
 * @param normal the layers' normal as given; empty for the usual one
 * @param all the values by their keys, for the record
 */
public record Settings(InputSettings input, TrackFinder finder, List<Double> normal, SortedMap<String, Object> all)
        implements Serializable {

    static Settings of(Values values) {
        return new Settings(
                InputSettings.of(values, FitSettings.needsLayers(values)),
                FitSettings.finder(values),
                values.isAuto("layers.normal") ? List.of() : direction(values, "layers.normal"),
                values.all());
    }

    static List<Double> direction(Values values, String key) {
        List<Double> direction = values.numbers(key, value -> true, "a vector, such as [0, 0, 1]");
        if (direction.stream().allMatch(value -> value == 0)) {
            throw values.error(key, "a direction cannot be zero");
        }
        return direction;
    }

    /** Checks what could not be checked before the number of axes was known. */
    public void requireDimension(int dimension) {
        try {
            finder.requireDimension(dimension);
        } catch (IllegalArgumentException e) {
            throw new UserError("%s; check fit.shapes, fit.resolution and the input's z column", e.getMessage() + "");
        }
        if (!normal.isEmpty() && normal.size() != dimension) {
            throw new UserError("layers.normal has %d values, but the hits have %d axes", normal.size(), dimension);
        }
    }

    /** Returns the layers' unit normal. */
    public double[] unitNormal(int dimension) {
        if (normal.isEmpty()) {
            var axis = new double[dimension];
            axis[dimension > 2 ? 2 : 0] = 1;
            return axis;
        }
        double length =
                Math.sqrt(normal.stream().mapToDouble(value -> value * value).sum());
        return normal.stream().mapToDouble(value -> value / length).toArray();
    }
}
