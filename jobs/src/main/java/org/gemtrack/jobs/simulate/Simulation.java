package org.gemtrack.jobs.simulate;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.util.LongAccumulator;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.sim.PadBeam;
import org.gemtrack.sim.Scenario;

/** Writes truth-labelled events. They are shared evenly among the runs, and depend on nothing but the seed. */
public record Simulation(List<Simulation.Run> runs, long events, long seed) implements Serializable {
    private static final long TASK_EVENTS = 500_000;

    /** A run's number, and what happens in it. */
    public record Run(long number, Scenario scenario) implements Serializable {}

    /** Writes the events as a table of the output. */
    public void write(Session session, OutputFolder output, String table) throws IOException {
        int cores = session.engine().cores();
        int tasks = Math.toIntExact(Math.min(events, cores * (1 + (events - 1) / (TASK_EVENTS * cores))));
        Attempts attempts = output.attempts();
        try (var progress = new Progress(session.engine(), session.console(), events)) {
            LongAccumulator counter = progress.counters().events();
            output.accept(session.engine()
                    .context()
                    .parallelize(IntStream.range(0, tasks).boxed().toList(), tasks)
                    .map(task ->
                            write(attempts, table, task, events * task / tasks, events * (task + 1) / tasks, counter))
                    .collect());
        }
    }

    private Part write(Attempts attempts, String table, int task, long from, long to, LongAccumulator progress)
            throws IOException {
        try (var writer = attempts.open(
                SimulatedRow.table(
                        table, row(from).simulated().hits(), runs.get(0).scenario() instanceof PadBeam),
                task)) {
            for (long index = from; index < to; index++) {
                writer.write(List.of(row(index)));
                progress.add(1);
            }
            return writer.part();
        }
    }

    private SimulatedRow row(long index) {
        Run run = runs.get((int) (index * runs.size() / events));
        return new SimulatedRow(run.number(), index, run.scenario().event(seed, index));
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
