package org.gemtrack.jobs.reconstruct;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.calibration.Energies;
import org.gemtrack.fit.Track;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.jspecify.annotations.Nullable;

/** The table {@code hits/}, which has a row for each event, with lists that are parallel to the input's. */
final class HitRow {
    private HitRow() {}

    static Table<EventRow> table(Layout layout) {
        var columns = new ArrayList<Column<EventRow>>();
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            columns.add(Column.list(Field.AXES.get(axis).label(), Kind.DOUBLE, row -> {
                Findings found = row.findings();
                return found == null || axis >= layout.dimension() ? null : coordinates(found.hits(), axis);
            }));
        }
        columns.add(Column.listWithNulls("layer", Kind.INT, row -> {
            Findings found = row.findings();
            return found == null || !found.hits().hasLayers() ? null : layers(found.hits());
        }));
        columns.add(Column.listWithNulls("track", Kind.INT, row -> {
            Findings found = row.findings();
            return found == null ? null : owners(found.hits(), row.tracks());
        }));
        columns.add(Column.list(
                "mips", Kind.DOUBLE, row -> row.energies().map(Energies::hits).orElse(null)));
        return new Table<>("hits", columns);
    }

    private static double[] coordinates(Hits hits, int axis) {
        var coordinates = new double[hits.size()];
        Arrays.setAll(coordinates, hit -> hits.isFinite(hit) ? hits.at(axis, hit) : Double.NaN);
        return coordinates;
    }

    private static @Nullable Integer[] layers(Hits hits) {
        @Nullable Integer[] layers = new Integer[hits.size()];
        for (int hit = 0; hit < layers.length; hit++) {
            layers[hit] = hits.isFinite(hit) ? Integer.valueOf(hits.layer(hit)) : null;
        }
        return layers;
    }

    private static @Nullable Integer[] owners(Hits hits, List<Track> tracks) {
        @Nullable Integer[] owners = new Integer[hits.size()];
        for (int track = 0; track < tracks.size(); track++) {
            for (int k = 0; k < tracks.get(track).size(); k++) {
                owners[tracks.get(track).hit(k)] = track;
            }
        }
        return owners;
    }
}
