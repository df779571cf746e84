package org.gemtrack.jobs.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.gemtrack.detector.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.monitor.LayerResult;
import org.gemtrack.stats.Efficiency;
import org.jspecify.annotations.Nullable;

/** The table {@code layers/}. */
public final class LayerTable {
    private LayerTable() {}

    public static Table<LayerResult> of(Kind run, Axes axes) {
        var columns = new ArrayList<Column<LayerResult>>(List.of(
                Column.of("run", run, row -> row.run().get(0)),
                Column.of("layer", Kind.INT, LayerResult::layer),
                Column.of("tracks", Kind.LONG, row -> row.all().tests()),
                Column.of("hits", Kind.LONG, row -> row.all().passes())));
        addEfficiency(columns, "efficiency", LayerResult::all);
        addEfficiency(columns, "efficiency_live", LayerResult::live);
        columns.add(Column.of("failure", Kind.STRING, LayerTable::failure));
        columns.add(Column.of("residuals", Kind.LONG, row -> row.residuals().count()));
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            String name = "residual_" + Field.axis(axis);
            columns.add(Column.real(
                    name + "_mean", row -> axes.isAcross(axis) ? row.residuals().mean(axis) : Double.NaN));
            columns.add(Column.real(
                    name + "_width",
                    row -> axes.isAcross(axis) ? row.residuals().width(axis) : Double.NaN));
        }
        return new Table<>("layers", columns);
    }

    private static void addEfficiency(
            List<Column<LayerResult>> columns, String name, Function<LayerResult, Efficiency> which) {
        columns.add(Column.real(name, row -> which.apply(row).value()));
        columns.add(Column.real(name + "_low", row -> which.apply(row).low()));
        columns.add(Column.real(name + "_high", row -> which.apply(row).high()));
    }

    private static @Nullable String failure(LayerResult row) {
        if (row.unreached()) {
            return "particles may stop before it, and no layer behind it shows which did not";
        }
        return row.all().tests() == 0
                ? "no track tested it, for it is not flat, or none has enough hits in the other layers"
                : null;
    }
}
