package org.gemtrack.jobs.simulate;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.shape.Geometry;
import org.gemtrack.shape.Measurement;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.SimulatedEvent;
import org.gemtrack.sim.TrueTrack;

/** A row of a simulation's {@code events/}: the usual input layout, and the truth. */
public record SimulatedRow(long run, long event, SimulatedEvent simulated) {
    /** Returns the table for events like this one, and with the chips and channels of pads if they are. */
    static Table<SimulatedRow> table(String name, Hits like, boolean pads) {
        var table = new Table<SimulatedRow>(name);
        table.count("run", SimulatedRow::run);
        table.count("event", SimulatedRow::event);
        for (int index = 0; index < like.dimension(); index++) {
            int axis = index;
            perHit(table, Field.AXES.get(axis), (hits, hit) -> hits.at(axis, hit));
        }
        if (like.hasLayers()) {
            perHit(table, Field.LAYER, Hits::layer);
        }
        if (pads) {
            perHit(table, Field.CHIP, (hits, hit) -> PadBeam.chip(hits.at(0, hit), hits.at(1, hit)));
            perHit(table, Field.CHANNEL, (hits, hit) -> PadBeam.channel(hits.at(0, hit), hits.at(1, hit)));
        }
        if (like.hasEnergies()) {
            perHit(table, Field.ENERGY, Hits::energy);
        }
        table.list("truth_track", Kind.INT, row -> row.simulated.labels());
        table.whole("truth_group", row -> row.simulated.tracks().size());
        table.list(
                "truth_shape",
                Kind.STRING,
                row -> Arrays.stream(row.simulated.labels())
                        .mapToObj(label -> label < 0
                                ? "noise"
                                : row.simulated.tracks().get(label).shape())
                        .toArray(String[]::new));
        for (int index = 0; index < like.dimension(); index++) {
            int axis = index;
            String label = Field.AXES.get(axis).label();
            perTrack(table, "truth_" + label, geometry -> geometry.point(axis));
            perTrack(
                    table,
                    "truth_d" + label,
                    geometry -> geometry.hasDirection() ? geometry.direction(axis) : Double.NaN);
        }
        perTrack(
                table,
                "truth_radius",
                geometry -> Optional.ofNullable(geometry.parameters().get("radius"))
                        .map(Measurement::value)
                        .orElse(Double.NaN));
        return table;
    }

    private interface HitValue {
        double of(Hits hits, int hit);
    }

    /** Single precision, as detectors write. */
    private static void perHit(Table<SimulatedRow> table, Field field, HitValue value) {
        boolean whole = Field.ADDRESS.contains(field);
        table.list(field.label(), whole ? Kind.INT : Kind.FLOAT, row -> {
            Hits hits = row.simulated.hits();
            DoubleStream values = IntStream.range(0, hits.size()).mapToDouble(hit -> value.of(hits, hit));
            return whole ? values.mapToInt(number -> (int) number).toArray() : values.toArray();
        });
    }

    private static void perTrack(Table<SimulatedRow> table, String name, ToDoubleFunction<Geometry> value) {
        table.list(
                name,
                Kind.DOUBLE,
                row -> row.simulated.tracks().stream()
                        .map(TrueTrack::geometry)
                        .mapToDouble(value)
                        .toArray());
    }
}
