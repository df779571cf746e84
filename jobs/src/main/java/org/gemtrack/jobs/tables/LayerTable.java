package org.gemtrack.jobs.tables;

import java.util.function.Function;
import org.gemtrack.geometry.Axes;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.monitor.LayerResult;
import org.gemtrack.stats.Efficiency;
import org.jspecify.annotations.Nullable;

/** The table {@code layers/}. */
public final class LayerTable {
    private LayerTable() {}

    public static Table<LayerResult> of(Kind run, Axes axes) {
        var table = new Table<LayerResult>("layers")
                .add("run", run, row -> row.run().get(0))
                .sensor(LayerResult::layer)
                .count("tracks", row -> row.all().tests())
                .count("hits", row -> row.all().passes());
        addEfficiency(table, "efficiency", LayerResult::all);
        addEfficiency(table, "efficiency_live", LayerResult::live);
        table.text("failure", LayerTable::failure);
        table.count("residuals", row -> row.residuals().count());
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            String name = "residual_" + Field.axis(axis);
            table.real(
                    name + "_mean",
                    row -> axes.isAcross(axis) && row.residuals().has(axis)
                            ? row.residuals().mean(axis)
                            : Double.NaN);
            table.real(
                    name + "_width",
                    row -> axes.isAcross(axis) && row.residuals().has(axis)
                            ? row.residuals().width(axis)
                            : Double.NaN);
        }
        return table;
    }

    static <T> void addEfficiency(Table<T> table, String name, Function<T, Efficiency> which) {
        table.real(name, row -> which.apply(row).value());
        table.real(name + "_low", row -> which.apply(row).low());
        table.real(name + "_high", row -> which.apply(row).high());
    }

    private static @Nullable String failure(LayerResult row) {
        LayerResult.Failure failure = row.failure();
        return failure == null
                ? null
                : switch (failure) {
                    case UNREACHED -> "particles may stop before it, and no layer behind it shows which did not";
                    case UNTESTED ->
                        "no track tested it, for it is not flat, or none has enough hits in the other layers";
                    case SPLIT_EVENTS -> "some tracks have their hits of this layer in the event before or after";
                    case TIME_REFERENCE ->
                        "it is the reference in time, so nothing says which tracks it could have seen";
                };
    }
}
