package org.gemtrack.jobs.simulate;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.output.Kind;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.sim.beamline.Rig;

/** The events of a simulated beam test, in the usual input layout and with each hit's particle. */
public record BeamTestRows(BeamTest test) implements Simulator<BeamTest.Event> {
    @Override
    public Table<BeamTest.Event> table(String name) {
        var table = new Table<BeamTest.Event>(name)
                .count("run", BeamTest.Event::run)
                .count("event", BeamTest.Event::number);
        table.list(
                "layer",
                Kind.INT,
                event -> event.shot().hits().stream().mapToInt(Rig.Hit::layer).toArray());
        reals(table, Field.X, Rig.Hit::x);
        reals(table, Field.Y, Rig.Hit::y);
        reals(table, Field.Z, Rig.Hit::z);
        reals(table, Field.ENERGY, Rig.Hit::charge);
        return table.list(
                "truth_track",
                Kind.INT,
                event ->
                        event.shot().hits().stream().mapToInt(Rig.Hit::particle).toArray());
    }

    private static void reals(Table<BeamTest.Event> table, Field field, ToDoubleFunction<Rig.Hit> value) {
        table.list(
                field.label(),
                Kind.DOUBLE,
                event -> event.shot().hits().stream().mapToDouble(value).toArray());
    }

    @Override
    public List<BeamTest.Event> rows(long index) {
        return List.of(test.event(index));
    }
}
