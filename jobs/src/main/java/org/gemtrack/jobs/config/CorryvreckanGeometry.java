package org.gemtrack.jobs.config;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.hipparchus.geometry.euclidean.threed.Rotation;
import org.hipparchus.geometry.euclidean.threed.RotationConvention;
import org.hipparchus.geometry.euclidean.threed.RotationOrder;

/** A geometry file of Corryvreckan's, as settings. Its sensors are the layers, in the file's order, and its passive planes follow them. */
public final class CorryvreckanGeometry {
    static final String OTHERS = "detector.corryvreckan";

    private static final String MATERIAL = "material_budget";

    private static final int MOST_PIXELS = 1 << 20;

    /** Those that become settings, and that an alignment writes anew. */
    private static final Set<String> READ = Set.of(
            "number_of_pixels",
            "pixel_pitch",
            "position",
            "orientation",
            "orientation_mode",
            "spatial_resolution",
            "role",
            "mask_file");

    /** Those that say nothing which a reconstruction needs, or that it uses as they are. */
    private static final Set<String> HARMLESS =
            Set.of("type", "coordinates", "time_offset", "time_resolution", "roi", MATERIAL);

    private static final Map<String, String> REMEDIES =
            Map.of("calibration_file", "Energies are taken as the input has them.");

    private final boolean aligning;
    private final Map<String, Object> settings = new LinkedHashMap<>(), resolutions = new LinkedHashMap<>();
    private final Map<String, List<Object>> lists = new TreeMap<>();

    /** By key: the sensors that have it. */
    private final Map<String, List<String>> ignored = new TreeMap<>();

    private final String file;

    /** Takes whether the detector is to be learned, which replaces the file's errors, materials and delays. */
    public CorryvreckanGeometry(String file, String text, boolean aligning) {
        this.file = file;
        this.aligning = aligning;
        int layers = 0;
        var passive = new ArrayList<GeometrySection>();
        for (GeometrySection section : GeometrySection.parse(file, text)) {
            List<String> roles = section.words("role");
            if (!Set.of("none", "reference", "dut", "auxiliary", "passive").containsAll(roles)) {
                throw section.error("role", "expected none, reference, dut, auxiliary or passive");
            }
            if (roles.contains("auxiliary") || roles.contains("passive")) {
                Stream.concat(Stream.of("[" + section.name() + "]"), section.lines(key -> true))
                        .forEach(list(OTHERS)::add);
                if (roles.contains("passive")) {
                    passive.add(section);
                }
            } else {
                sensor(section, layers++, roles);
            }
        }
        if (layers == 0) {
            throw new UserError("%s describes no sensor", file);
        }
        for (GeometrySection section : passive) {
            SensorId layer = SensorId.of(layers++);
            settings.put(SensorSettings.key(layer, "passive"), true);
            settings.put(
                    SensorSettings.key(layer, "depth"), section.numbers("position", 3, GeometrySection.LENGTHS)[2]);
            material(section, layer);
        }
        settings.putAll(lists);
        settings.putAll(Map.of("input.length-unit", "mm", "fit.one-hit-per-layer", true));
    }

    /** Corryvreckan takes a budget that is missing for zero, so a zero says nothing. */
    private void material(GeometrySection section, SensorId layer) {
        double budget = section.numbers(MATERIAL, 1, Map.of())[0];
        if (budget < 0) {
            throw section.error(MATERIAL, "expected radiation lengths, zero or more");
        } else if (budget > 0) {
            settings.put(SensorSettings.key(layer, "material"), budget);
        }
    }

    private List<Object> list(String key) {
        return lists.computeIfAbsent(key, unused -> new ArrayList<>());
    }

    /** A sensor with one row or one column has strips. */
    private void sensor(GeometrySection section, int layer, List<String> roles) {
        if (!section.text("coordinates", "cartesian").equalsIgnoreCase("cartesian")) {
            throw section.error(
                    "coordinates", "only cartesian ones are read; give such hits as x, y and z, without --geometry");
        }
        double[] count = section.sizes("number_of_pixels", Map.of()),
                pitch = section.sizes("pixel_pitch", GeometrySection.LENGTHS),
                position = section.numbers("position", 3, GeometrySection.LENGTHS);
        if (Arrays.stream(count).anyMatch(number -> number % 1 != 0 || number > MOST_PIXELS)) {
            throw section.error("number_of_pixels", "expected whole numbers up to " + MOST_PIXELS);
        }
        int side = (count[0] == 1) == (count[1] == 1) ? -1 : count[1] == 1 ? 0 : 1;
        List<Integer> axes = side < 0 ? List.of(0, 1) : List.of(side);
        var sensor = new SensorId(layer, side);
        BiConsumer<String, Object> set = (name, value) -> settings.put(SensorSettings.key(sensor, name), value);
        set.accept("name", section.name());
        set.accept("pixels", List.of((int) count[0], (int) count[1]));
        set.accept("pitch", axes.stream().map(axis -> pitch[axis]).toList());
        set.accept(
                "extent",
                axes.stream()
                        .flatMap(axis -> Stream.of(-count[axis] * pitch[axis] / 2, count[axis] * pitch[axis] / 2))
                        .toList());
        set.accept("depth", position[2]);
        set.accept("position", List.of(position[0], position[1]));
        set.accept("orientation", orientation(section));
        set.accept("corryvreckan", section.lines(key -> !READ.contains(key)).toList());
        // An alignment cannot see where a strip lies along itself, and learns its ends instead.
        List<Vector2> roi = !section.text("roi", "").isEmpty()
                ? section.polygon("roi")
                : side < 0 || aligning
                        ? List.of()
                        : List.of(
                                new Vector2(-0.5, -0.5),
                                new Vector2(count[0] - 0.5, -0.5),
                                new Vector2(count[0] - 0.5, count[1] - 0.5),
                                new Vector2(-0.5, count[1] - 0.5));
        if (!roi.isEmpty()) {
            set.accept(
                    "roi",
                    roi.stream()
                            .map(pixel -> Stream.of(0, 1)
                                    .map(axis -> (pixel.at(axis) - (count[axis] - 1) / 2) * pitch[axis])
                                    .toList())
                            .toList());
        }
        if (section.has("mask_file")) {
            set.accept("mask-file", Values.beside(file, section.text("mask_file", "")));
        }
        if (!aligning) {
            material(section, sensor);
            double[] errors = section.has("spatial_resolution")
                    ? section.sizes("spatial_resolution", GeometrySection.LENGTHS)
                    : Arrays.stream(pitch).map(size -> size / Math.sqrt(12)).toArray();
            resolutions.put(
                    SensorSettings.key(sensor, "resolution"),
                    axes.stream().map(axis -> errors[axis]).toList());
            // Corryvreckan adds its offset to a hit's time, and takes a negative resolution for an unknown one.
            Arrays.stream(section.numbers("time_offset", 1, GeometrySection.TIMES))
                    .filter(offset -> offset != 0)
                    .forEach(offset -> set.accept("delay", -offset));
            Arrays.stream(section.numbers("time_resolution", 1, GeometrySection.TIMES))
                    .filter(error -> error > 0)
                    .forEach(error -> set.accept("time-resolution", error));
        }
        if (side >= 0) {
            list(InputSettings.STRIPS.get(side)).add(layer);
        }
        if (roles.contains("dut")) {
            list(DetectorSettings.UNDER_TEST).add(layer);
        } else if (roles.contains("reference")) {
            list("align.fixed").add(layer);
        }
        section.entries().keySet().stream()
                .filter(key -> !READ.contains(key)
                        && !HARMLESS.contains(key)
                        && !section.text(key, "").isEmpty())
                .forEach(key -> ignored.computeIfAbsent(key, unused -> new ArrayList<>())
                        .add(section.name()));
    }

    /** Returns the angles about x, then y and then z, in degrees. */
    private static List<Double> orientation(GeometrySection section) {
        double[] given = section.numbers("orientation", 3, GeometrySection.ANGLES), angles = given;
        String mode = section.text("orientation_mode", "xyz").toLowerCase(Locale.ROOT);
        if (!mode.equals("xyz")) {
            // These are ROOT's RotationZYX, which turns vectors, and its EulerAngles, which turn the axes.
            double[][] m = (switch (mode) {
                        case "zyx" ->
                            new Rotation(
                                    RotationOrder.XYZ,
                                    RotationConvention.VECTOR_OPERATOR,
                                    given[2],
                                    given[1],
                                    given[0]);
                        case "zxz" ->
                            new Rotation(
                                    RotationOrder.ZXZ,
                                    RotationConvention.VECTOR_OPERATOR,
                                    -given[2],
                                    -given[1],
                                    -given[0]);
                        default -> throw section.error("orientation_mode", "expected xyz, zyx or zxz");
                    })
                    .getMatrix();
            angles = new Plane(0, m[0][0], m[0][1], 0, m[1][0], m[1][1], 0, m[2][0], m[2][1]).angles();
        }
        if (Math.abs(Math.cos(angles[0]) * Math.cos(angles[1])) < 1.001 * SensorSettings.EDGE_ON) {
            throw section.error("orientation", "the sensor lies along the beam; an angle without a unit is in radians");
        }
        return Arrays.stream(angles).map(Math::toDegrees).boxed().toList();
    }

    Config settings() {
        return ConfigFactory.parseMap(settings, file);
    }

    Config resolutions() {
        return ConfigFactory.parseMap(resolutions, file);
    }

    /** Names what the file says and gemtrack does not use. */
    public List<String> warnings() {
        return ignored.entrySet().stream()
                .map(key -> (file + ": " + key.getKey() + " of " + String.join(", ", key.getValue()) + " is ignored. "
                                + REMEDIES.getOrDefault(key.getKey(), ""))
                        .strip())
                .toList();
    }
}
