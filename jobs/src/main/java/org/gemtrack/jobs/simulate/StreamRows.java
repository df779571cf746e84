package org.gemtrack.jobs.simulate;

import java.util.List;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.sim.beamline.FreeRunning;

/** The hits of a simulated readout that has no trigger, one in each row, and with their particles. */
public record StreamRows(FreeRunning telescope) implements Simulator<FreeRunning.TimedHit> {
    @Override
    public Table<FreeRunning.TimedHit> table(String name) {
        return new Table<FreeRunning.TimedHit>(name)
                .whole("layer", row -> row.hit().layer())
                .real("x", row -> row.hit().x())
                .real("y", row -> row.hit().y())
                .real("z", row -> row.hit().z())
                .real("energy", row -> Math.rint(row.hit().charge()))
                .count("time", FreeRunning.TimedHit::time)
                .count("truth_track", FreeRunning.TimedHit::particle)
                .count("truth_time", FreeRunning.TimedHit::passed);
    }

    @Override
    public List<FreeRunning.TimedHit> rows(long index) {
        return telescope.hits(index);
    }
}
