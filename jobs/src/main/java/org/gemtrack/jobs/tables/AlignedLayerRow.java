package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Placement;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.shape.Measurement;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** The table {@code alignment/layers/}. An error is null where its value was given, or was not determined. */
public final class AlignedLayerRow {
    private AlignedLayerRow() {}

    public static Table<AlignedLayer> table(Axes axes) {
        var table = new Table<AlignedLayer>("alignment/layers")
                .sensor(row -> row.sensor().id())
                .text("role", row -> Column.label(row.sensor().role()))
                .whole("clusters", row -> ofFitted(row, FittedPlacement::clusters))
                .whole("hot_channels", row -> row.sensor().hot().size());
        addPlacement(
                table,
                axes,
                row -> row.fitted() == null
                        ? null
                        : LayerState.at(row.sensor().placement(), row.fitted().errors()));
        for (int index = 0; index < axes.across(); index++) {
            int axis = index;
            String name = Field.AXES.get(axes.across(axis)).label();
            ToDoubleBiFunction<AlignedLayer, Vector2> along = (row, pair) ->
                    row.sensor().id().measures(axis) ? pair.at(row.sensor().id().own(axis)) : Double.NaN;
            table.real(
                    "pitch_" + name,
                    row -> row.sensor().hasPitch()
                            ? along.applyAsDouble(row, row.sensor().pitch())
                            : Double.NaN);
            table.real(
                    "resolution_" + name,
                    row -> real(
                            row, fitted -> along.applyAsDouble(row, row.sensor().resolution())));
            table.error(
                    "resolution_" + name + "_error",
                    row -> real(row, fitted -> along.applyAsDouble(row, row.resolutionError())));
        }

        table.real("scattering", row -> row.sensor().scattering());
        table.error("scattering_error", AlignedLayer::scatteringError);
        table.real("delay", row -> row.sensor().electronics().delay())
                .real("time_walk", row -> row.sensor().electronics().walk())
                .real("time_resolution", row -> row.sensor().electronics().timeResolution());
        table.flag("tilt_ambiguous", row -> ofFitted(row, fitted -> fitted.rivalTilt() != null));
        table.list("assumed", Kind.STRING, row -> undetermined(row, axes).toArray(String[]::new));
        return table;
    }
    /** Adds the columns of a placement. */
    static <T> void addPlacement(Table<T> table, Axes axes, Function<T, @Nullable LayerState> state) {
        Function<T, Optional<LayerState>> known = row -> Optional.ofNullable(state.apply(row));
        table.flag(
                "mirrored",
                row -> known.apply(row)
                        .map(at -> at.placement().mounting().mirrored())
                        .orElse(null));
        table.whole(
                "quarter_turns",
                row -> known.apply(row)
                        .map(at -> at.placement().mounting().quarterTurns())
                        .orElse(null));
        BiConsumer<String, Integer> parameter = (name, k) -> table.measured(
                name,
                row -> known.apply(row)
                        .map(at -> new Measurement(
                                at.placement().parameters()[k], at.errors().get(k)))
                        .orElse(null));
        for (int index = 0; index < axes.across(); index++) {
            int axis = index;
            String name = Field.axis(axes.across(axis));
            table.real(
                    "pivot_" + name,
                    row -> known.apply(row)
                            .map(at -> at.placement().pivot().at(axis))
                            .orElse(Double.NaN));
            parameter.accept("shift_" + name, Placement.SHIFT_U + axis);
            boolean plane = axes.across() == 2;
            parameter.accept(plane ? "tilt_" + name : "tilt", plane ? Placement.TILT_U + axis : Placement.TILT_V);
        }
        parameter.accept("rise", Placement.RISE);
        parameter.accept("turn", Placement.TURN);
    }

    private static @Nullable Object ofFitted(AlignedLayer row, Function<FittedPlacement, Object> value) {
        FittedPlacement fitted = row.fitted();
        return fitted == null ? null : value.apply(fitted);
    }

    private static double real(AlignedLayer row, ToDoubleFunction<FittedPlacement> value) {
        FittedPlacement fitted = row.fitted();
        return fitted == null ? Double.NaN : value.applyAsDouble(fitted);
    }

    /** Returns the names of a layer's values that were neither given nor determined. */
    public static List<String> undetermined(AlignedLayer layer, Axes axes) {
        FittedPlacement fitted = layer.fitted();
        if (fitted == null) {
            return List.of();
        }
        IntPredicate open = k -> Double.isNaN(fitted.errors().get(k))
                && !layer.given().placement().holds(k);
        boolean plane = axes.across() == 2,
                aboutU = plane && open.test(Placement.TILT_U),
                aboutV = open.test(Placement.TILT_V);
        var names = new ArrayList<String>();
        if (plane && open.test(Placement.TURN)) {
            names.add("turn");
        }
        if (aboutU || aboutV) {
            names.add(!plane || aboutU == aboutV ? "tilt" : "tilt about " + Field.axis(aboutU ? axes.u() : axes.v()));
        }
        if (open.test(Placement.RISE)) {
            names.add("rise");
        }
        if (Double.isNaN(layer.scatteringError()) && !layer.given().thickness().isKnown()) {
            names.add("scattering");
        }
        return names;
    }
}
