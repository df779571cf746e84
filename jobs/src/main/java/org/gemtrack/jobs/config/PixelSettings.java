package org.gemtrack.jobs.config;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/**
 * What places hits that are given by their sensor's name, column and row.
 *
 * @param columns the input's names for those that stand in for x, y and layer
 * @param layers by their sensors' names
 * @param others the names of the devices that are no sensors
 * @param matrices by layer, or by side
 * @param hasDepths whether the settings describe a stack in three dimensions, so that the input needs no z
 */
public record PixelSettings(
        Map<Field, String> columns,
        Map<String, Integer> layers,
        List<String> others,
        Map<SensorId, Matrix> matrices,
        boolean hasDepths)
        implements Serializable {
    /** A layer's pixels. Its depth, and its pitch along an axis, are NaN if they are not given. With no count, pixel 0 is at zero. */
    public record Matrix(Vector2 pitch, Vector2 count, double depth) implements Serializable {
        /** Returns the middle of a column or a row, counted from that of the sensor; NaN if it has no such. */
        public double place(int axis, double number) {
            double all = count.at(axis);
            return all == 0
                    ? number * pitch.at(axis)
                    : number < 0 || number >= all ? Double.NaN : (number - (all - 1) / 2) * pitch.at(axis);
        }
    }

    static PixelSettings of(Values values) {
        var names = new TreeMap<String, Integer>(String.CASE_INSENSITIVE_ORDER);
        var matrices = new TreeMap<SensorId, Matrix>();
        boolean hasDepths = false;
        for (SensorId sensor : DetectorSettings.layers(values)) {
            UnaryOperator<String> key = name -> SensorSettings.key(sensor, name);
            if (values.has(key.apply("name")) && names.put(values.text(key.apply("name")), sensor.number()) != null) {
                throw values.error(key.apply("name"), "another layer has this name too");
            }
            List<Double>
                    pitch = sizes(values, key.apply("pitch"), sizes(values, "detector.pitch", List.of(Double.NaN))),
                    count = sizes(values, key.apply("pixels"), List.of(0.0, 0.0));
            if (count.size() != 2 || count.stream().anyMatch(number -> number % 1 != 0)) {
                throw values.error(
                        key.apply("pixels"), "expected the numbers of columns and of rows, such as [1152, 576]");
            }
            double depth = Objects.requireNonNullElse(new SensorSettings(values, sensor).depth(), Double.NaN);
            matrices.put(
                    sensor,
                    new Matrix(
                            new Vector2(pitch.get(0), pitch.get(pitch.size() - 1)),
                            new Vector2(count.get(0), count.get(1)),
                            depth));
            hasDepths |= !Double.isNaN(depth) && (pitch.size() == 2 || count.get(0) > 0 || sensor.isSide());
        }
        UnaryOperator<String> column =
                name -> values.isAuto("input.columns." + name) ? name : values.text("input.columns." + name);
        return new PixelSettings(
                Map.of(
                        Field.X,
                        column.apply("column"),
                        Field.Y,
                        column.apply("row"),
                        Field.LAYER,
                        column.apply("detector")),
                names,
                values.words(CorryvreckanGeometry.OTHERS).stream()
                        .filter(line -> line.matches("\\[.*]"))
                        .map(line -> line.substring(1, line.length() - 1))
                        .toList(),
                matrices,
                hasDepths);
    }

    private static List<Double> sizes(Values values, String key, List<Double> otherwise) {
        List<Double> given = !values.has(key) || values.isAuto(key) || values.isNone(key)
                ? List.of()
                : values.numbers(key, value -> value > 0, "positive numbers");
        return given.isEmpty() ? otherwise : given;
    }

    /** Returns the layer of a sensor's name; null for a device that is none. */
    public @Nullable Integer layer(@Nullable String name) {
        Integer layer = name == null ? null : layers.get(name.strip());
        if (layer == null && name != null && others.stream().noneMatch(name.strip()::equalsIgnoreCase)) {
            throw new UserError(
                    "the input has hits of \"%s\", but the geometry's sensors are %s; add it there, if need be with role = auxiliary",
                    name, String.join(", ", layers.keySet()));
        }
        return layer;
    }

    /** Returns some hits' x or y from their columns or rows, or else their z. Those of layers that are left out may have none. */
    public double[] places(int axis, double @Nullable [] numbers, double[] ofHits, Set<SensorId> leftOut) {
        var places = new double[ofHits.length];
        Matrix matrix = null;
        for (int hit = 0; hit < places.length; hit++) {
            matrix = hit > 0 && ofHits[hit] == ofHits[hit - 1] ? matrix : matrix((int) ofHits[hit], axis % 2);
            if (matrix != null && !Double.isNaN(numbers == null ? matrix.depth : matrix.pitch.u())) {
                places[hit] = numbers == null ? matrix.depth : matrix.place(axis, numbers[hit]);
            } else if (Double.isNaN(ofHits[hit]) || leftOut.contains(SensorId.of((int) ofHits[hit]))) {
                places[hit] = Double.NaN;
            } else {
                throw new UserError(
                        "the hits of layer %d cannot be placed without its pitch and its depth; give --geometry, or set them under detector.layers.%1$d",
                        (int) ofHits[hit]);
            }
        }
        return places;
    }

    /** Among strips, that of the side which measures the axis comes first. */
    private @Nullable Matrix matrix(int layer, int axis) {
        Matrix whole = matrices.get(SensorId.of(layer));
        return whole != null
                ? whole
                : matrices.getOrDefault(new SensorId(layer, axis), matrices.get(new SensorId(layer, 1 - axis)));
    }
}
