package org.gemtrack.jobs.simulate;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Table;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;

/** Events that are shared evenly among some runs, each of which has a scenario of its own. */
public record ScenarioRuns(List<ScenarioRuns.Run> runs, long events, long seed) implements Simulator<SimulatedRow> {
    /** A run's number, and what happens in it. */
    public record Run(long number, Scenario scenario) implements Serializable {}

    @Override
    public Table<SimulatedRow> table(String name) {
        return SimulatedRow.table(
                name, rows(0).get(0).simulated().hits(), runs.get(0).scenario() instanceof PadBeam);
    }

    @Override
    public List<SimulatedRow> rows(long index) {
        Run run = runs.get((int) (index * runs.size() / events));
        return List.of(new SimulatedRow(run.number(), index, run.scenario().event(seed, index)));
    }

    /** Returns a raw calorimeter in a narrow beam, a tenth of whose events are showers. */
    public static PadBeam calorimeter(long seed) {
        return PadBeam.withGains(seed).raw(seed).real(44, 0.1);
    }

    /** Returns a run of a pad beam at each angle, in degrees, numbered from 1. */
    public static List<Run> angleScan(PadBeam beam, List<Double> degrees) {
        return IntStream.range(0, degrees.size())
                .mapToObj(run -> new Run(run + 1, beam.angle(Math.toRadians(degrees.get(run)))))
                .toList();
    }

    /** Writes a pad beam's true gains. The underscore hides the file from whatever reads the folder's events. */
    public static void writeGains(PadBeam beam, OutputFolder output) throws IOException {
        var text = new StringBuilder("layer,chip,channel,mpv\n");
        for (int layer = 0; layer < PadBeam.LAYERS; layer++) {
            for (int chip = 0; chip < PadBeam.CHIPS; chip++) {
                for (int channel = 0; channel < PadBeam.CHANNELS; channel++) {
                    text.append(layer + "," + chip + "," + channel + "," + beam.gain(layer, chip, channel) + "\n");
                }
            }
        }
        output.write("_gains.csv", text.toString());
    }
}
