package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.fine.FittedPlacement;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Mounting;
import org.gemtrack.detector.Placement;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.jspecify.annotations.Nullable;

/** The table {@code alignment/layers/}. An error is null where its value was given, or was not determined. */
public final class AlignedLayerRow {
    private AlignedLayerRow() {}

    public static Table<AlignedLayer> table(Axes axes) {
        var columns = new ArrayList<Column<AlignedLayer>>(List.of(
                Column.of("layer", Kind.INT, row -> row.sensor().layer()),
                Column.of("role", Kind.STRING, row -> Column.label(row.sensor().role())),
                Column.of("clusters", Kind.INT, row -> ofFitted(row, FittedPlacement::clusters)),
                Column.of(
                        "hot_channels",
                        Kind.INT,
                        row -> row.sensor().mask().hot().size()),
                Column.of("mirrored", Kind.BOOLEAN, mounting(Mounting::mirrored)),
                Column.of("quarter_turns", Kind.INT, mounting(Mounting::quarterTurns))));
        for (int index = 0; index < axes.across(); index++) {
            int axis = index;
            String name = Field.AXES.get(axes.across(axis)).label();
            columns.add(Column.real(
                    "pitch_" + name,
                    row -> row.sensor().face().hasPitch()
                            ? row.sensor().face().pitch().at(axis)
                            : Double.NaN));
            columns.add(Column.real(
                    "pivot_" + name,
                    row -> real(row, fitted -> fitted.placement().pivot().at(axis))));
            parameter(columns, "shift_" + name, Placement.SHIFT_U + axis);
            boolean plane = axes.across() == 2;
            parameter(columns, plane ? "tilt_" + name : "tilt", plane ? Placement.TILT_U + axis : Placement.TILT_V);
            columns.add(Column.real(
                    "resolution_" + name,
                    row -> real(row, fitted -> row.sensor().resolution().at(axis))));
            columns.add(Column.error(
                    "resolution_" + name + "_error",
                    row -> real(row, fitted -> row.resolutionError().at(axis))));
        }
        parameter(columns, "rise", Placement.RISE);
        parameter(columns, "turn", Placement.TURN);
        columns.add(Column.real("scattering", row -> row.sensor().scattering()));
        columns.add(Column.error("scattering_error", AlignedLayer::scatteringError));
        columns.add(Column.of(
                "tilt_ambiguous", Kind.BOOLEAN, row -> ofFitted(row, fitted -> fitted.rivalTilt() != null)));
        columns.add(Column.list(
                "assumed", Kind.STRING, row -> undetermined(row, axes).toArray(String[]::new)));
        return new Table<>("alignment/layers", columns);
    }

    private static void parameter(List<Column<AlignedLayer>> columns, String name, int parameter) {
        columns.add(Column.real(
                name, row -> real(row, fitted -> fitted.placement().parameters()[parameter])));
        columns.add(Column.error(name + "_error", row -> real(row, fitted -> fitted.errors()[parameter])));
    }

    private static @Nullable Object ofFitted(AlignedLayer row, Function<FittedPlacement, Object> value) {
        FittedPlacement fitted = row.fitted();
        return fitted == null ? null : value.apply(fitted);
    }

    private static Function<AlignedLayer, @Nullable Object> mounting(Function<Mounting, Object> value) {
        return row -> ofFitted(row, fitted -> value.apply(fitted.placement().mounting()));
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
        IntPredicate open =
                k -> Double.isNaN(fitted.errors()[k]) && !layer.overrides().holds(k);
        boolean plane = axes.across() == 2,
                aboutU = plane && open.test(Placement.TILT_U),
                aboutV = open.test(Placement.TILT_V);
        var names = new ArrayList<String>();
        if (plane && open.test(Placement.TURN)) {
            names.add("turn");
        }
        if (aboutU || aboutV) {
            String axis = Field.axis(aboutU ? axes.u() : axes.v());
            names.add(!plane || aboutU == aboutV ? "tilt" : "tilt about " + axis);
        }
        if (open.test(Placement.RISE)) {
            names.add("rise");
        }
        if (Double.isNaN(layer.scatteringError()) && layer.overrides().scattering() == null) {
            names.add("scattering");
        }
        return names;
    }
}
