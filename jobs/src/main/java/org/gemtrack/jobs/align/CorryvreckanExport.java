package org.gemtrack.jobs.align;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.apache.commons.lang3.StringUtils;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Stagger;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.PixelSettings.Matrix;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.side.PixelMaskFile;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;

/** Writes an alignment as a geometry of Corryvreckan's, with mask files. That has one place for each sensor, so it is the first period's. */
record CorryvreckanExport(List<Sensor> sensors, double momentum, Settings given, boolean numbered) {
    private static final String FILE = "alignment/corryvreckan.geo";

    /** Highland's formula, in MeV, as Corryvreckan has it. */
    private static final double HIGHLAND = 13.6, LOG_TERM = 0.038;

    /** Where a sensor's first pixel is on each of its own axes, and how many it has. */
    private record Grid(Vector2 first, Vector2 pitch, long columns, long rows) {
        long number(int axis, double place) {
            return pitch.at(axis) == 0 ? 0 : Math.round((place - first.at(axis)) / pitch.at(axis));
        }

        Vector2 middle() {
            return first.plus(new Vector2((columns - 1) * pitch.u() / 2, (rows - 1) * pitch.v() / 2));
        }
    }

    /** Writes nothing unless all layers are planes of plain pixels or strips across z. */
    static void write(Detector detector, Settings given, Layout layout, OutputFolder output) throws IOException {
        List<Sensor> sensors = detector.sensors().stream()
                .sorted(Comparator.comparing(Sensor::id))
                .toList();
        if (detector.axes().w() == 2
                && !given.lengthUnit().equals("pixels")
                && sensors.stream()
                        .allMatch(sensor ->
                                sensor.hasPitch() && sensor.face().stagger().equals(Stagger.NONE))) {
            new CorryvreckanExport(
                            sensors,
                            detector.beam().momentumOrUsual(),
                            given,
                            layout.places().numbered())
                    .write(detector, output);
        }
    }

    private void write(Detector detector, OutputFolder output) throws IOException {
        Set<SensorId> fixed = given.detector().anchors(detector.axes()).fixed();
        Sensor reference = sensors.stream()
                .filter(Sensor::tracks)
                .min(Comparator.comparing(sensor -> !sensor.id().isAmong(fixed)))
                .orElseThrow();
        var text = new StringBuilder(
                "# Aligned by gemtrack. Unless the given geometry had one, a material budget is what gives the learned scattering at "
                        + Prose.number(momentum, 4) + " GeV.\n");
        for (Sensor sensor : sensors) {
            String name = given.detector().name(sensor.id()).orElse(("layer_" + sensor.id()).replace('-', 'm'));
            Grid grid = grid(sensor);
            Map<String, String> keys = keys(sensor, grid);
            if (sensor.equals(reference) || !sensor.tracks()) {
                keys.put("role", sensor.tracks() ? "\"reference\"" : "\"dut\"");
            }
            if (!sensor.mask().placed().isEmpty()) {
                keys.put("mask_file", "\"mask_" + name + ".txt\"");
                output.write(
                        "alignment/mask_" + name + ".txt",
                        PixelMaskFile.text(
                                sensor.mask().placed(),
                                channel -> sensor.face().strips() == 1 ? 0 : grid.number(0, channel.u()),
                                channel -> sensor.face().strips() == 1
                                        ? grid.number(0, channel.u())
                                        : grid.number(1, channel.v())));
            }
            given.detector().keptLines(sensor.id()).stream()
                    .filter(line -> line.contains(" = "))
                    .forEach(line -> keys.put(
                            StringUtils.substringBefore(line, " = "), StringUtils.substringAfter(line, " = ")));
            Electronics times = sensor.electronics();
            if (!Double.isNaN(times.delay())) {
                keys.put("time_offset", join(DoubleStream.of(0 - times.delay()), "ns"));
            }
            if (times.timeResolution() > 0) {
                keys.put("time_resolution", join(DoubleStream.of(times.timeResolution()), "ns"));
            }
            text.append(
                    "\n[" + name + "]\n# In gemtrack's input, its first pixel is at " + Prose.number(grid.first.u(), 7)
                            + (sensor.face().hasStrips() ? "" : ", " + Prose.number(grid.first.v(), 7)) + ".\n");
            keys.forEach((key, value) -> text.append(key + " = " + value + "\n"));
        }
        given.detector().keptLines(null).forEach(line -> text.append((line.startsWith("[") ? "\n" : "") + line + "\n"));
        output.write(FILE, text.toString());
    }

    /** Pixels that the input numbers keep their numbers. Others are counted from zero if they can have been. */
    private Grid grid(Sensor sensor) {
        Face face = sensor.face();
        Matrix matrix = numbered ? given.input().pixels().matrices().get(sensor.id()) : null;
        IntUnaryOperator inInput = axis -> face.hasStrips() ? face.strips() : axis;
        IntToDoubleFunction first = axis -> {
            double pitch = face.pitch().at(axis), seen = face.outline().low().at(axis) + pitch / 2;
            if (matrix != null && pitch > 0) {
                return matrix.place(inInput.applyAsInt(axis), 0);
            }
            return pitch > 0 && seen > 0 && seen < face.outline().size().at(axis)
                    ? seen - pitch * Math.floor(seen / pitch + 0.01)
                    : seen;
        };
        IntToLongFunction count = axis -> face.pitch().at(axis) == 0
                ? 1
                : Math.max(
                        matrix == null ? 0 : (long) matrix.count().at(inInput.applyAsInt(axis)),
                        Math.round((face.outline().high().at(axis) - first.applyAsDouble(axis))
                                        / face.pitch().at(axis)
                                + 0.5));
        return new Grid(
                new Vector2(first.applyAsDouble(0), first.applyAsDouble(1)),
                face.pitch(),
                count.applyAsLong(0),
                count.applyAsLong(1));
    }

    private Map<String, String> keys(Sensor sensor, Grid grid) {
        double mm = 1e3 * given.metresPerUnit().orElse(1e-3), length = grid.columns * grid.pitch.u();
        boolean strips = sensor.face().hasStrips(), across = sensor.face().strips() == 1;
        Plane f = sensor.plane();
        Vector2 middle = grid.middle();
        // A strip's length is not known, so it is taken as the sensor's width. Those that measure y have their axes
        // exchanged.
        BiFunction<Object, Object, String> pair = (own, other) -> across ? other + ", " + own : own + ", " + other;
        DoubleFunction<String> microns = size -> Prose.number(1e3 * mm * size, 6) + "um";
        var keys = new TreeMap<String, String>();
        keys.put("type", "\"sensor\"");
        keys.put("number_of_pixels", pair.apply(grid.columns, grid.rows));
        keys.put(
                "pixel_pitch",
                pair.apply(microns.apply(grid.pitch.u()), microns.apply(strips ? length : grid.pitch.v())));
        keys.put(
                "spatial_resolution",
                pair.apply(
                        microns.apply(sensor.resolution().u()),
                        microns.apply(
                                strips
                                        ? length / Math.sqrt(12)
                                        : sensor.resolution().v())));
        keys.put(
                "position",
                join(
                        DoubleStream.of(
                                        f.u(middle.u(), middle.v()),
                                        f.v(middle.u(), middle.v()),
                                        f.w(middle.u(), middle.v()))
                                .map(place -> mm * place),
                        "mm"));
        keys.put(
                "orientation",
                join(Arrays.stream((across ? f.transposed() : f).angles()).map(Math::toDegrees), "deg"));
        keys.put("orientation_mode", "\"xyz\"");
        keys.put("material_budget", Prose.number(budget(sensor), 4));
        // Corryvreckan needs one. A second matches any hits of an event.
        keys.put("time_resolution", "1s");
        return keys;
    }

    private static String join(DoubleStream values, String unit) {
        return values.mapToObj(value -> String.format(Locale.ROOT, "%.6f%s", value, unit))
                .collect(Collectors.joining(", "));
    }

    /** The logarithm is of the whole stack's budget, so that is found by iteration. */
    private double budget(Sensor own) {
        ToDoubleFunction<Sensor> plain = sensor -> Math.pow(sensor.scattering() * 1e3 * momentum / HIGHLAND, 2);
        double sum = sensors.stream().mapToDouble(plain).sum(), factor = 1;
        for (int step = 0; step < 10 && sum > 0; step++) {
            factor = Math.pow(1 + LOG_TERM * Math.log(sum * factor), -2);
        }
        return plain.applyAsDouble(own) * factor;
    }
}
