package org.gemtrack.jobs.simulate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Column;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Measurement;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.SimulatedEvent;
import org.gemtrack.sim.TrueTrack;

/** A row of a simulation's {@code events/}: the usual input layout, and the truth. */
record SimulatedRow(long run, long event, SimulatedEvent simulated) {
    /** Returns the table for events like this one, and with the chips and channels of pads if they are. */
    static Table<SimulatedRow> table(String name, Hits like, boolean pads) {
        var columns = new ArrayList<Column<SimulatedRow>>();
        columns.add(Column.of("run", Kind.LONG, SimulatedRow::run));
        columns.add(Column.of("event", Kind.LONG, SimulatedRow::event));
        for (int index = 0; index < like.dimension(); index++) {
            int axis = index;
            columns.add(perHit(Field.AXES.get(axis), (hits, hit) -> hits.at(axis, hit)));
        }
        if (like.hasLayers()) {
            columns.add(perHit(Field.LAYER, Hits::layer));
        }
        if (pads) {
            columns.add(perHit(Field.CHIP, (hits, hit) -> PadBeam.chip(hits.at(0, hit), hits.at(1, hit))));
            columns.add(perHit(Field.CHANNEL, (hits, hit) -> PadBeam.channel(hits.at(0, hit), hits.at(1, hit))));
        }
        if (like.hasEnergies()) {
            columns.add(perHit(Field.ENERGY, Hits::energy));
        }
        columns.add(Column.list("truth_track", Kind.INT, row -> row.simulated.labels()));
        columns.add(
                Column.of("truth_group", Kind.INT, row -> row.simulated.tracks().size()));
        columns.add(Column.list(
                "truth_shape",
                Kind.STRING,
                row -> Arrays.stream(row.simulated.labels())
                        .mapToObj(label -> label < 0
                                ? "noise"
                                : row.simulated.tracks().get(label).shape())
                        .toArray(String[]::new)));
        for (int index = 0; index < like.dimension(); index++) {
            int axis = index;
            String label = Field.AXES.get(axis).label();
            columns.add(perTrack("truth_" + label, geometry -> geometry.point(axis)));
            columns.add(perTrack(
                    "truth_d" + label, geometry -> geometry.hasDirection() ? geometry.direction(axis) : Double.NaN));
        }
        columns.add(perTrack(
                "truth_radius",
                geometry -> Optional.ofNullable(geometry.parameters().get("radius"))
                        .map(Measurement::value)
                        .orElse(Double.NaN)));
        return new Table<>(name, columns);
    }

    private interface HitValue {
        double of(Hits hits, int hit);
    }

    /** Single precision, as detectors write. */
    private static Column<SimulatedRow> perHit(Field field, HitValue value) {
        boolean whole = Field.ADDRESS.contains(field);
        return Column.list(field.label(), whole ? Kind.INT : Kind.FLOAT, row -> {
            Hits hits = row.simulated.hits();
            DoubleStream values = IntStream.range(0, hits.size()).mapToDouble(hit -> value.of(hits, hit));
            return whole ? values.mapToInt(number -> (int) number).toArray() : values.toArray();
        });
    }

    private static Column<SimulatedRow> perTrack(String name, ToDoubleFunction<Geometry> value) {
        return Column.list(
                name,
                Kind.DOUBLE,
                row -> row.simulated.tracks().stream()
                        .map(TrueTrack::geometry)
                        .mapToDouble(value)
                        .toArray());
    }
}
