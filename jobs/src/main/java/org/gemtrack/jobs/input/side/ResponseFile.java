package org.gemtrack.jobs.input.side;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.detector.EtaCorrection;
import org.gemtrack.detector.Response;
import org.gemtrack.event.Key;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.text.Prose;

/** The text file of each run's η corrections, errors by cluster size and edges, with a row for each number. */
public final class ResponseFile {
    private static final List<String> COLUMNS = List.of("run", "layer", "axis", "quantity", "at", "value");
    private static final List<String> QUANTITIES = List.of("error", "error_wide", "eta", "edge");
    private static final int ETA = 2, EDGE = 3;
    private static final String HEAD = """
  # eta: a centroid at so many pitches from a pixel's middle stands for a particle at the value.
  # error: that of a cluster which spans so many pixels along the axis, and one across it. error_wide: with more across.
            # edge: where tracks cease to find hits, at the low end of the axis for -1 and at the high end for 1.
  """;

    private record Curve(Key run, SensorId layer, int axis) {}

    private ResponseFile() {}

    public static String text(Map<Key, Map<SensorId, Response>> runs, Axes axes, Kind runKind) {
        var text = new StringBuilder(HEAD + String.join(",", COLUMNS) + "\n");
        new TreeMap<>(runs)
                .forEach((run, layers) -> layers.forEach((layer, response) -> {
                    for (int axis = 0; axis < axes.across(); axis++) {
                        String start = SideTable.cell(run.get(0), runKind) + "," + layer + ","
                                + names(axes).get(axis) + ",";
                        double[] errors = response.along(axis).errors(),
                                places = response.along(axis).eta().places();
                        for (int kind = 0; kind < errors.length; kind++) {
                            text.append(
                                    Double.isNaN(errors[kind])
                                            ? ""
                                            : start + QUANTITIES.get(kind % 2) + "," + (kind / 2 + 1) + ","
                                                    + Prose.number(errors[kind], 4) + "\n");
                        }
                        for (int side = 0; side < 2; side++) {
                            double edge = response.edges().along(axis).at(side);
                            text.append(
                                    Double.isInfinite(edge)
                                            ? ""
                                            : start + "edge," + (2 * side - 1) + "," + Prose.exact(edge) + "\n");
                        }
                        for (int step = 0; step < places.length; step++) {
                            text.append(start + "eta," + Prose.number(EtaCorrection.centroid(step), 3) + ","
                                    + Prose.number(places[step], 5) + "\n");
                        }
                    }
                }));
        return text.toString();
    }

    private static List<String> names(Axes axes) {
        return IntStream.range(0, axes.across())
                .mapToObj(axis -> Field.axis(axes.across(axis)))
                .toList();
    }

    /** Returns them by run and layer. The errors of corrected places do not hold for centroids, so a run goes with its η. */
    public static Map<Key, Map<SensorId, Response>> read(
            Storage storage, String file, Axes axes, Kind runKind, boolean withEta) {
        Map<Curve, double[]> errors = new LinkedHashMap<>(),
                places = new LinkedHashMap<>(),
                edges = new LinkedHashMap<>();
        SideTable.read(storage, file, COLUMNS, "", row -> {
            var curve = new Curve(
                    new Key(new Object[] {row.keyPart("run", runKind)}), row.sensor(), row.choice("axis", names(axes)));
            int quantity = row.choice("quantity", QUANTITIES);
            if (quantity == EDGE) {
                if (Math.abs(row.whole("at")) != 1) {
                    throw row.error("at", "is neither -1 nor 1");
                }
                set(row, edges.computeIfAbsent(curve, unused -> unknown(2)), Math.max(0, row.whole("at")));
                return;
            }
            double[] values = errors.computeIfAbsent(curve, unused -> unknown(Response.Axis.KINDS));
            if (quantity == ETA) {
                set(row, places.computeIfAbsent(curve, unused -> unknown(EtaCorrection.STEPS + 1)), step(row));
            } else if (row.whole("at") < 1 || row.whole("at") > Response.LONGEST) {
                throw row.error("at", "is not a number of pixels from 1 to " + Response.LONGEST);
            } else if (row.number("value") <= 0) {
                throw row.error("value", "is not a positive error");
            } else {
                set(row, values, Response.Axis.kind(row.whole("at"), 1 + quantity));
            }
        });
        var runs = new TreeMap<Key, Map<SensorId, Response>>();
        errors.forEach((curve, values) -> {
            var eta = new EtaCorrection(places.getOrDefault(curve, new double[0]));
            if (Arrays.stream(eta.places()).anyMatch(Double::isNaN)) {
                throw new UserError(
                        "%s: layer %s lacks some of the %d rows of its eta in run %s",
                        file, curve.layer, EtaCorrection.STEPS + 1, String.valueOf(curve.run.get(0)));
            }
            Map<SensorId, Response> layers = runs.computeIfAbsent(curve.run, unused -> new TreeMap<>());
            layers.put(
                    curve.layer,
                    layers.getOrDefault(curve.layer, Response.PLAIN).with(curve.axis, new Response.Axis(eta, values)));
        });
        places.keySet().stream().filter(unused -> !withEta).forEach(curve -> runs.remove(curve.run));
        edges.forEach((curve, ends) -> IntStream.range(0, 2)
                .filter(side -> !Double.isNaN(ends[side]))
                .forEach(side -> {
                    Map<SensorId, Response> layers = runs.computeIfAbsent(curve.run, unused -> new TreeMap<>());
                    Response before = layers.getOrDefault(curve.layer, Response.PLAIN);
                    layers.put(curve.layer, before.within(before.edges().with(curve.axis, side, ends[side])));
                }));
        return runs;
    }

    private static double[] unknown(int count) {
        return DoubleStream.generate(() -> Double.NaN).limit(count).toArray();
    }

    private static int step(SideTable row) {
        double at = row.number("at");
        return IntStream.rangeClosed(0, EtaCorrection.STEPS)
                .filter(step -> Math.abs(EtaCorrection.centroid(step) - at) < 1e-4)
                .findFirst()
                .orElseThrow(() -> row.error("at", "is not one of -0.01, 0.01, 0.03 and so on to 0.99"));
    }

    private static void set(SideTable row, double[] values, int index) {
        if (!Double.isNaN(values[index]) && values[index] != row.number("value")) {
            throw row.error("an earlier row gives another value for the same");
        }
        values[index] = row.number("value");
    }
}
