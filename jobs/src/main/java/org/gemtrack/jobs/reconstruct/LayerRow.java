package org.gemtrack.jobs.reconstruct;

import java.util.ArrayList;
import java.util.List;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.layer.LayerSurvey;
import org.gemtrack.layer.LayerTally;

/** A row of {@code layers/}. */
public record LayerRow(Key run, int layer, LayerTally tally) {
    static Table<LayerRow> table(Kind run, LayerSurvey survey) {
        var columns = new ArrayList<Column<LayerRow>>(List.of(
                Column.of("run", run, row -> row.run.get(0)),
                Column.of("layer", Kind.INT, LayerRow::layer),
                Column.of("tracks", Kind.LONG, row -> row.tally.probes()),
                Column.of("hits", Kind.LONG, row -> row.tally.passes()),
                Column.of("efficiency", Kind.DOUBLE, row -> row.tally.efficiency()),
                Column.of("efficiency_low", Kind.DOUBLE, row -> row.tally.efficiencyLow()),
                Column.of("efficiency_high", Kind.DOUBLE, row -> row.tally.efficiencyHigh()),
                Column.of("residuals", Kind.LONG, row -> row.tally.residuals())));
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            String name = "residual_" + Field.AXES.get(axis).label();
            columns.add(Column.of(
                    name + "_mean", Kind.DOUBLE, row -> survey.isAcross(axis) ? row.tally.residualMean(axis) : null));
            columns.add(Column.of(
                    name + "_width", Kind.DOUBLE, row -> survey.isAcross(axis) ? row.tally.residualWidth(axis) : null));
        }
        return new Table<>("layers", columns);
    }
}
