package org.gemtrack.jobs.tables;

import java.util.Arrays;
import java.util.List;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.tracking.TrackedEvent;
import org.jspecify.annotations.Nullable;

/**
 * A row of {@code hits/}: an event, with lists that are parallel to the input's.
 *
 * @param hits in the aligned frame; null if the event was refused
 */
record HitRow(EventRow event, @Nullable Hits hits) {
    static HitRow of(EventRow row) {
        TrackedEvent tracked = row.tracked();
        return new HitRow(row, tracked == null ? null : tracked.alignedHits());
    }

    static Table<HitRow> table(Layout layout) {
        var table = new Table<HitRow>("hits");
        for (int index = 0; index < Field.AXES.size(); index++) {
            int axis = index;
            table.list(
                    Field.axis(axis),
                    Kind.DOUBLE,
                    row -> row.hits == null || axis >= layout.dimension() ? null : coordinates(row.hits, axis));
        }
        table.listWithNulls(
                "layer", Kind.INT, row -> row.hits == null || !row.hits.hasLayers() ? null : layers(row.hits));
        table.listWithNulls("track", Kind.INT, row -> row.hits == null ? null : owners(row.hits, row.event.tracks()));
        table.list("mips", Kind.DOUBLE, HitRow::mips);
        return table;
    }

    private double @Nullable [] mips() {
        return event.energies() == null ? null : event.energies().hits();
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

    private static @Nullable Integer[] owners(Hits hits, List<TrackRow> tracks) {
        @Nullable Integer[] owners = new Integer[hits.size()];
        for (int track = 0; track < tracks.size(); track++) {
            for (int k = 0; k < tracks.get(track).track.size(); k++) {
                owners[tracks.get(track).track.hit(k)] = track;
            }
        }
        return owners;
    }
}
