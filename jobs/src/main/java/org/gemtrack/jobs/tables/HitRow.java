package org.gemtrack.jobs.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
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
                    row -> row.hits == null || axis >= layout.dimension() ? null : row.coordinates(row.hits, axis));
        }
        table.listWithNulls(
                "layer",
                Kind.INT,
                row -> row.hits == null || !row.hits.hasLayers()
                        ? null
                        : layout.stream() ? row.rawLayers() : layers(row.hits));
        table.listWithNulls("track", Kind.INT, row -> row.hits == null ? null : owners(row.hits, row.event.tracks()));
        table.list("mips", Kind.DOUBLE, HitRow::mips);
        if (layout.stream()) {
            table.list(
                    "local_x",
                    Kind.DOUBLE,
                    row -> row.hits == null ? null : row.event.raw().column(Field.X));
            table.list(
                    "local_y",
                    Kind.DOUBLE,
                    row -> row.hits == null ? null : row.event.raw().column(Field.Y));
            table.list("time", Objects.requireNonNull(layout.time()), row -> row.hits == null ? null : row.times());
        }
        return table;
    }

    private @Nullable Integer[] rawLayers() {
        return Arrays.stream(event.raw().column(Field.LAYER))
                .mapToObj(layer -> Double.isNaN(layer) ? null : Integer.valueOf((int) layer))
                .toArray(Integer[]::new);
    }

    private Object times() {
        Number start = Objects.requireNonNull(event.raw().time());
        DoubleStream after = Arrays.stream(event.raw().column(Field.TIME));
        return start instanceof Long
                ? after.mapToLong(time -> start.longValue() + (long) time).toArray()
                : after.map(time -> start.doubleValue() + time).toArray();
    }

    private double @Nullable [] mips() {
        return event.energies() == null ? null : event.energies().hits();
    }

    /** A strip has only the coordinate that it measures, and one that is askew has neither. */
    private double[] coordinates(Hits placed, int axis) {
        TrackedEvent tracked = Objects.requireNonNull(event.tracked());
        Detector detector = tracked.detector();
        var coordinates = new double[placed.size()];
        Arrays.setAll(coordinates, hit -> {
            int slot = axis == detector.axes().w() ? -1 : detector.slot(tracked.readout(), hit);
            boolean blind = slot >= 0
                    && detector.sensor(slot).id().isSide()
                    && detector.sensor(slot).measures(axis == detector.axes().u() ? 1 : 0);
            return placed.isFinite(hit) && !blind ? placed.at(axis, hit) : Double.NaN;
        });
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
