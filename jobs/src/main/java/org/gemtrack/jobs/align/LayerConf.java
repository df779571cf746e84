package org.gemtrack.jobs.align;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Electronics;
import org.gemtrack.detector.Face;
import org.gemtrack.detector.GivenLayer;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.GivenScatterer;
import org.gemtrack.detector.GivenThickness;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.text.Prose;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.Showers;
import org.jspecify.annotations.Nullable;

/** One layer's block of {@code detector.conf}. */
final class LayerConf {
    private final int across;
    private final List<DetectorConf.Line> lines = new ArrayList<>();

    private LayerConf(Axes axes) {
        across = axes.across();
    }

    static List<DetectorConf.Line> of(GivenScatterer layer, Axes axes) {
        var block = new LayerConf(axes);
        block.add("passive", true);
        block.add("depth", layer.depth());
        block.add("length", layer.length());
        block.thickness(layer.thickness(), "");
        return block.lines;
    }

    static List<DetectorConf.Line> of(AlignedLayer layer, Description learned, Showers.Usual usual) {
        Sensor sensor = layer.sensor();
        GivenLayer values = learned.given(sensor.id());
        var block = new LayerConf(learned.axes());
        int own = sensor.id().isSide() ? 1 : block.across;
        block.face(sensor, own);
        block.placement(values.placement(), layer);
        // What the user gave for all layers stays there, where it can be changed for all.
        if (!Objects.equals(values.resolution(), learned.others().resolution())) {
            block.add(
                    "resolution",
                    first(own, values.resolution()),
                    remark(layer.given().resolution() != null, own, layer.resolutionError()::at));
        }
        double unit = values.thickness().scattering() == null
                ? 2 * Objects.requireNonNullElse(values.thickness().material(), 0.0) / sensor.scattering()
                : 1 / GivenThickness.MRAD;
        block.thickness(
                values.thickness(),
                remark(layer.given().thickness().isKnown(), 1, unused -> unit * layer.scatteringError()));
        block.add("efficiency", values.efficiency());
        block.add("usual-hits", sensor.isUsed() ? List.of(usual.packed(), usual.hits()) : null);
        block.add(
                "time-window", first(block.across, learned.roles().timeWindows().get(sensor.id())));
        block.electronics(values.electronics());
        return block.lines;
    }

    private void face(Sensor sensor, int own) {
        Face face = sensor.face();
        add("depth", face.depth());
        add("slopes", face.slopes().length() > 0 ? first(across, face.slopes()) : null);
        Vector2 low = face.outline().low(), high = face.outline().high();
        add("extent", List.of(low.u(), high.u(), low.v(), high.v()).subList(0, 2 * own));
        add("pitch", face.hasPitch() ? first(own, face.pitch()) : "none");
        add(face.stagger().shifts(0) ? "stagger-x" : "stagger-y", face.stagger().offsets());
        add("dead-columns", sensor.mask().dead().columns());
        add("dead-rows", sensor.mask().dead().rows());
    }

    private void placement(GivenPlacement at, AlignedLayer layer) {
        List<Double> errors = Objects.requireNonNullElse(layer.fitted(), FittedPlacement.GIVEN)
                .errors();
        BiFunction<Integer, Integer, String> remark = (first, count) -> remark(
                layer.given().placement().holds(first),
                count,
                k -> first < Placement.TURN ? errors.get(first + k) : Math.toDegrees(errors.get(first + k)));
        Vector2 tilt = at.tilt();
        Double turn = at.turn();
        add("pivot", first(across, at.pivot()));
        add("mirrored", at.mirrored());
        if (across == 2) {
            add("quarter-turns", at.quarterTurns());
            add("turn", turn == null ? null : Math.toDegrees(turn), remark.apply(Placement.TURN, 1));
        }
        if (tilt != null) {
            Vector2 degrees = tilt.map(Math::toDegrees);
            add(
                    "tilt",
                    across == 1 ? (Object) degrees.v() : first(2, degrees),
                    remark.apply(Placement.PARAMETERS - across, across));
        }
        add("shift", first(across, at.shift()), remark.apply(Placement.SHIFT_U, across));
        add("rise", at.rise(), remark.apply(Placement.RISE, 1));
    }

    private void thickness(GivenThickness thickness, String remark) {
        Double scattering = thickness.scattering();
        add("scattering", scattering == null ? null : scattering / GivenThickness.MRAD, remark);
        add("material", thickness.material(), scattering == null ? remark : "given");
    }

    private void electronics(Electronics electronics) {
        add("delay", electronics.delay());
        add("time-walk", electronics.walk());
        add("time-resolution", electronics.timeResolution());
        add("charge-ratio", electronics.chargeRatio().v() > 0 ? first(2, electronics.chargeRatio()) : null);
    }

    private static String remark(boolean given, int count, IntToDoubleFunction error) {
        return given
                ? "given"
                : IntStream.range(0, count)
                        .mapToDouble(error)
                        .mapToObj(each -> Double.isFinite(each) ? "± " + Prose.number(each, 2) : "not determined")
                        .distinct()
                        .collect(Collectors.joining(", "));
    }

    /** Returns the first of a pair's numbers, or a list of both. */
    static @Nullable Object first(int count, @Nullable Vector2 pair) {
        return pair == null ? null : count == 1 ? (Object) pair.u() : List.of(pair.u(), pair.v());
    }

    private void add(String name, @Nullable Object value) {
        add(name, value, "");
    }

    /** Leaves out a value that is not known, and an empty list. */
    private void add(String name, @Nullable Object value, String remark) {
        if (value != null && !value.equals(Double.NaN) && !value.equals(List.of())) {
            lines.add(new DetectorConf.Line(name, value, remark));
        }
    }
}
