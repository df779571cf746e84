package org.gemtrack.jobs.align;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.jobs.config.SensorSettings;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.jspecify.annotations.Nullable;

/** Writes one layer's block of {@code detector.conf}. A value has as many digits as its error calls for. */
final class LayerConf {
    private static final double DEGREES = 180 / Math.PI;

    private final AlignedLayer layer;
    private final Detector detector;
    private final Description description;
    /** The axes across the layers, and those of them that this sensor measures. */
    private final int across, own;

    private final @Nullable Vector2 window;
    private final Showers.@Nullable Usual usual;
    private final StringBuilder text = new StringBuilder();

    LayerConf(AlignedLayer layer, Alignment alignment, Showers.@Nullable Usual usual) {
        this.usual = usual;
        this.layer = layer;
        detector = alignment.detector();
        description = detector.description();
        window = alignment.roles().timeWindows().get(layer.sensor().layer());
        across = detector.axes().across();
        own = layer.sensor().face().hasStrips() ? 1 : across;
    }

    String text() {
        Sensor sensor = layer.sensor();
        Face face = sensor.face();
        text.append("  layers." + sensor.layer() + " {\n");
        line("depth", rounded(face.depth(), detector.gap() / 1e4), "");
        if (face.slopes().length() > 0) {
            line("slopes", list(axis -> rounded(face.slopes().at(axis), 1e-6)), "");
        }
        IntFunction<String> edge = k -> rounded(
                (k % 2 == 0 ? face.low() : face.high()).at(k / 2), face.size().at(k / 2) / 1e4);
        line("extent", IntStream.range(0, 2 * own).mapToObj(edge).toList().toString(), "");
        line(
                "pitch",
                !face.hasPitch()
                        ? "none"
                        : own == 1
                                ? exact(face.pitch().u())
                                : list(axis -> exact(face.pitch().at(axis))),
                "");
        places(
                face.stagger().shifts(0) ? "stagger-x" : "stagger-y",
                face.stagger().offsets());
        places("dead-columns", sensor.mask().dead().columns());
        places("dead-rows", sensor.mask().dead().rows());
        FittedPlacement fitted = layer.fitted();
        if (fitted != null) {
            placement(fitted);
            LayerOverrides overrides = layer.overrides();
            // What the user gave for all layers stays there, where it can be changed for all.
            if (overrides.resolution() == null
                    || !overrides.resolution().equals(description.others().resolution())) {
                measured(
                        "resolution",
                        own,
                        axis -> sensor.resolution().at(axis),
                        layer.resolutionError()::at,
                        overrides.resolution() != null);
            }
        }
        measured(
                "scattering",
                1,
                unused -> sensor.scattering() / SensorSettings.MRAD,
                unused -> layer.scatteringError() / SensorSettings.MRAD,
                layer.overrides().scattering() != null);
        if (usual != null) {
            line("usual-hits", List.of(usual.packed(), usual.hits()).toString(), "");
        }
        Optional.ofNullable(window)
                .ifPresent(half -> line("time-window", list(axis -> Prose.number(half.at(axis), 4)), ""));
        Electronics electronics = description.electronics(sensor.layer());
        known("delay", electronics.delay(), 9);
        known("time-walk", electronics.walk(), 4);
        known("time-resolution", electronics.timeResolution(), 4);
        if (electronics.chargeRatio().v() > 0) {
            line(
                    "charge-ratio",
                    list(axis -> Prose.number(electronics.chargeRatio().at(axis), 3)),
                    "");
        }
        return text + "  }\n";
    }

    private void known(String name, double value, int digits) {
        if (!Double.isNaN(value)) {
            line(name, Prose.number(value, digits), "");
        }
    }

    private void places(String name, List<Double> places) {
        if (!places.isEmpty()) {
            line(
                    name,
                    places.stream()
                            .map(place -> Prose.number(place, 7))
                            .toList()
                            .toString(),
                    "");
        }
    }

    private void placement(FittedPlacement fitted) {
        Placement at = fitted.placement();
        line("pivot", list(axis -> exact(at.pivot().at(axis))), "");
        line("mirrored", String.valueOf(at.mounting().mirrored()), "");
        if (across == 2) {
            line("quarter-turns", String.valueOf(at.mounting().quarterTurns()), "");
            parameters("turn", fitted, Placement.TURN, 1, DEGREES);
        }
        parameters("tilt", fitted, across == 1 ? Placement.TILT_V : Placement.TILT_U, across, DEGREES);
        parameters("shift", fitted, Placement.SHIFT_U, across, 1);
        parameters("rise", fitted, Placement.RISE, 1, 1);
    }

    private void parameters(String name, FittedPlacement fitted, int first, int count, double unit) {
        measured(
                name,
                count,
                k -> unit * fitted.placement().parameters()[first + k],
                k -> unit * fitted.errors()[first + k],
                layer.overrides().holds(first));
    }

    private void measured(String name, int count, IntToDoubleFunction value, IntToDoubleFunction error, boolean given) {
        // Errors are correlated between layers, and tracks see their differences far better than each.
        var values = new ArrayList<String>();
        for (int k = 0; k < count; k++) {
            double number = value.applyAsDouble(k), sigma = error.applyAsDouble(k);
            values.add(given ? exact(number) : rounded(number, sigma > 0 ? sigma / 5 : Math.abs(number) / 100));
        }
        String errors = IntStream.range(0, count)
                .mapToDouble(error)
                .mapToObj(each -> Double.isNaN(each) ? "not determined" : "± " + Prose.number(each, 2))
                .distinct()
                .collect(Collectors.joining(", "));
        line(name, count == 1 ? values.get(0) : values.toString(), given ? "given" : errors);
    }

    private String list(IntFunction<String> value) {
        return across == 1 ? value.apply(0) : "[" + value.apply(0) + ", " + value.apply(1) + "]";
    }

    private void line(String name, String value, String remark) {
        String setting = "    " + name + " = " + value;
        text.append((remark.isEmpty() ? setting : String.format("%-44s # %s", setting, remark)) + "\n");
    }

    /** Rounds to a tenth of a step, or finer. */
    private static String rounded(double value, double step) {
        return step > 0
                ? BigDecimal.valueOf(value)
                        .setScale(1 - (int) Math.floor(Math.log10(step)), RoundingMode.HALF_EVEN)
                        .stripTrailingZeros()
                        .toPlainString()
                : exact(value);
    }

    /** Drops only what a change of unit adds. */
    private static String exact(double value) {
        return new BigDecimal(value, new MathContext(14)).stripTrailingZeros().toPlainString();
    }
}
