package org.gemtrack.jobs.reconstruct;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerClusters;
import org.gemtrack.detector.Pair;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.refit.Crossing;
import org.gemtrack.refit.Tracked;

/** A row of {@code crossings/}. */
record CrossingRow(Key key, int track, Crossing crossing, LayerClusters clusters) {
    static List<CrossingRow> of(Key key, Tracked event) {
        var rows = new ArrayList<CrossingRow>();
        for (int track = 0; track < event.crossings().size(); track++) {
            for (Crossing crossing : event.crossings().get(track)) {
                rows.add(new CrossingRow(key, track, crossing, event.clusters()));
            }
        }
        return rows;
    }

    static Table<CrossingRow> table(Detector detector) {
        Axes axes = detector.axes();
        var columns = new ArrayList<Column<CrossingRow>>(List.of(
                Column.of("track", Kind.INT, CrossingRow::track),
                Column.of(
                        "layer",
                        Kind.INT,
                        row -> detector.sensor(row.crossing.slot()).layer())));
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            columns.add(Column.real(Field.axis(axis), row -> at(row.crossing.point(), axis)));
            columns.add(Column.error(Field.axis(axis) + "_error", row -> at(row.crossing.error(), axis)));
        }
        // There are always columns for x and y, and for z only if the layers are not across it.
        for (int index = 0; index < Math.max(2, Math.max(axes.u(), axes.v()) + 1); index++) {
            int axis = index;
            String name = Field.axis(axis);
            columns.add(Column.real("residual_" + name, row -> row.matched(Crossing.Match::residual, axis)));
            columns.add(Column.error("pull_" + name, row -> row.matched(Crossing.Match::pull, axis)));
            columns.add(Column.real("local_" + name, row -> {
                Pair local = row.crossing.local();
                return axis == axes.u() ? local.u() : axis == axes.v() ? local.v() : Double.NaN;
            }));
        }
        columns.add(Column.of("tested", Kind.BOOLEAN, row -> row.crossing.tested()));
        columns.add(Column.list("hit_index", Kind.INT, row -> {
            Crossing.Match match = row.crossing.match();
            return match == null ? null : row.clusters.hitsOf(match.cluster());
        }));
        return new Table<>("crossings", columns);
    }

    private double matched(Function<Crossing.Match, double[]> vector, int axis) {
        Crossing.Match match = crossing.match();
        return match == null ? Double.NaN : at(vector.apply(match), axis);
    }

    private static double at(double[] vector, int axis) {
        return axis < vector.length ? vector[axis] : Double.NaN;
    }
}
