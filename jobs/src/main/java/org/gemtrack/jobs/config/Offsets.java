package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Where a hit is, given the input's coordinates.
 *
 * @param scale one factor, or one for each axis
 * @param byAxis by axis and then by layer; none, for an axis that is not aligned
 */
public record Offsets(List<Double> scale, List<List<Double>> byAxis) implements Serializable {
    static Offsets of(Values values) {
        return new Offsets(
                values.numbers("input.scale", value -> value != 0, "a factor other than zero, or one for each axis"),
                Field.AXES.stream()
                        .map(axis -> "input.offsets." + axis.label())
                        .map(key -> values.isNone(key)
                                ? List.<Double>of()
                                : values.numbers(key, value -> true, "none, or a number for each layer"))
                        .toList());
    }

    void requireDimension(int dimension) {
        if (scale.size() != 1 && scale.size() != dimension) {
            throw new UserError("input.scale has %d values, but the hits have %d axes", scale.size(), dimension);
        } else if (dimension < 3 && !byAxis.get(2).isEmpty()) {
            throw new UserError("input.offsets.z is set, but the input has no z column");
        }
    }

    public boolean isAligned() {
        return byAxis.stream().anyMatch(ofAxis -> !ofAxis.isEmpty());
    }

    /** Returns an axis's coordinates scaled and aligned: the same array, if nothing moves. Layers are needed only for offsets. */
    public double[] moved(int axis, double[] given, double @Nullable [] layers) {
        double factor = scale.get(scale.size() == 1 ? 0 : axis);
        double[] coordinates =
                factor == 1 && (layers == null || byAxis.get(axis).isEmpty()) ? given : given.clone();
        for (int hit = 0; factor != 1 && hit < coordinates.length; hit++) {
            coordinates[hit] *= factor;
        }
        if (layers != null && !byAxis.get(axis).isEmpty()) {
            for (int hit = 0; hit < coordinates.length; hit++) {
                coordinates[hit] += Double.isNaN(layers[hit]) ? 0 : offset(axis, (int) layers[hit]);
            }
        }
        return coordinates;
    }

    private double offset(int axis, int layer) {
        List<Double> byLayer = byAxis.get(axis);
        if (layer < 0 || layer >= byLayer.size()) {
            throw new UserError(
                    "input.offsets.%s has values for layers 0 to %d, but there are hits in layer %d",
                    Field.AXES.get(axis).label(), byLayer.size() - 1, layer);
        }
        return byLayer.get(layer);
    }
}
