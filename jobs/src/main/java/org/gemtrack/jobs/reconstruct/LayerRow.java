package org.gemtrack.jobs.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.layer.LayerTally;

/** A row of {@code layers/}. */
public record LayerRow(Key run, int layer, LayerTally tally) {
    static Table<LayerRow> table(Kind run, int[] axesAcross) {
        var columns = new ArrayList<Column<LayerRow>>(List.of(
                Column.of("run", run, row -> row.run.get(0)),
                Column.of("layer", Kind.INT, LayerRow::layer),
                Column.of("tracks", Kind.LONG, row -> row.tally.probes()),
                Column.of("hits", Kind.LONG, row -> row.tally.passes()),
                Column.real("efficiency", row -> row.tally.efficiency()),
                Column.real("efficiency_low", row -> row.tally.efficiencyLow()),
                Column.real("efficiency_high", row -> row.tally.efficiencyHigh()),
                Column.of("residuals", Kind.LONG, row -> row.tally.residuals())));
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            boolean across = Arrays.stream(axesAcross).anyMatch(each -> each == axis);
            String name = "residual_" + Field.AXES.get(axis).label();
            columns.add(Column.real(name + "_mean", row -> across ? row.tally.residualMean(axis) : Double.NaN));
            columns.add(Column.real(name + "_width", row -> across ? row.tally.residualWidth(axis) : Double.NaN));
        }
        return new Table<>("layers", columns);
    }
}
