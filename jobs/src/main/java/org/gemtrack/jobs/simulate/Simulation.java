package org.gemtrack.jobs.simulate;

import java.io.IOException;
import java.io.Serializable;
import java.util.stream.IntStream;
import org.apache.spark.util.LongAccumulator;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Part;

/**
 * Writes truth-labelled events, in as many tasks as they need.
 *
 * @param <R> the rows
 */
public record Simulation<R>(Simulator<R> simulator, long events) implements Serializable {
    private static final long TASK_EVENTS = 500_000;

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
        try (var writer = attempts.open(simulator.table(table), task)) {
            for (long index = from; index < to; index++) {
                writer.write(simulator.rows(index));
                progress.add(1);
            }
            return writer.part();
        }
    }
}
