package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.List;
import java.util.OptionalDouble;
import org.gemtrack.geometry.SensorId;

/**
 * The {@code layers} settings.
 *
 * @param normal empty for the usual one
 * @param thickness none, one for all layers, or one for each
 */
public record LayerSettings(List<Double> normal, List<Double> thickness) implements Serializable {
    static LayerSettings of(Values values) {
        return new LayerSettings(
                values.isAuto("layers.normal") ? List.of() : values.direction("layers.normal"),
                values.isNone("layers.thickness")
                        ? List.of()
                        : values.numbers("layers.thickness", value -> value > 0, "none, or positive numbers"));
    }

    /** Returns the unit normal. */
    public double[] unitNormal(int dimension) {
        if (normal.isEmpty()) {
            var axis = new double[dimension];
            axis[dimension > 2 ? 2 : 0] = 1;
            return axis;
        } else if (normal.size() != dimension) {
            throw new UserError("layers.normal has %d values, but the hits have %d axes", normal.size(), dimension);
        }
        double length =
                Math.sqrt(normal.stream().mapToDouble(value -> value * value).sum());
        return normal.stream().mapToDouble(value -> value / length).toArray();
    }

    /** Returns a layer's thickness, if thicknesses are given. */
    public OptionalDouble thickness(SensorId sensor) {
        int layer = sensor.number();
        if (thickness.size() > 1 && (layer < 0 || layer >= thickness.size())) {
            throw new UserError(
                    "layers.thickness has values for layers 0 to %d, but there are hits in layer %d",
                    thickness.size() - 1, layer);
        }
        return thickness.isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(thickness.get(thickness.size() == 1 ? 0 : layer));
    }
}
