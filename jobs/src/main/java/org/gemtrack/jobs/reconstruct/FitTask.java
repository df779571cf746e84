package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;
import scala.Tuple2;

/** The one pass over a partition's events: fits each, writes its rows, and adds it to the sums. */
record FitTask(Plan plan, Attempts attempts, int merges, long mostEvents) implements Serializable {
    /** Where only the report needs crossings, about so many events get them. */
    private static final long WATCHED = 100_000;

    /** Each step takes a batch of events in turn, so that its code and its tables stay in the processor's cache. */
    private static final int BATCH_EVENTS = 96, BATCH_HITS = 1200;

    /** Returns the sums, each with the number that decides which merge it goes to. */
    List<Tuple2<Integer, Serializable>> run(int partition, Iterator<RawEvent> events, Progress.Counters progress)
            throws IOException {
        var fitter = new Fitter(plan, progress.hits()::setValue);
        var meter = new LayerMeter(plan);
        var summary = new Summary();
        var keys = new KeyHashes();
        Timing timing = summary.timing;

        double watched = plan.settings().tables().contains(OptionalTable.CROSSINGS) ? 1 : (double) WATCHED / mostEvents;
        try (var tables = new EventTables(plan).open(attempts, partition)) {
            while (events.hasNext()) {
                List<RawEvent> read = nextBatch(events);
                timing.ended(Timing.Step.READING);
                List<Reconstructed> batch = read.stream()
                        .map(event -> fitter.fit(event, Key.share(event.key().hash()) < watched))
                        .toList();
                timing.ended(Timing.Step.TRACKING);
                tables.write(batch);
                timing.ended(Timing.Step.WRITING);
                batch.forEach(summary::add);
                batch.forEach(meter::add);
                if (!plan.preparation().files().isEmpty()) {
                    batch.forEach(done -> summary.addNumbers(done.input()));
                }
                batch.forEach(done -> keys.add(done.input().key().hash()));
                progress.events().add(batch.size());
                progress.hits().reset();
                timing.ended(Timing.Step.MEASURING);
            }
            summary.parts().addAll(tables.parts());
        }
        var sums = new ArrayList<Tuple2<Integer, Serializable>>(List.of(new Tuple2<>(0, summary)));
        meter.finish(summary).forEach(spectra -> sums.add(new Tuple2<>(spectra.layer(), spectra)));
        List<KeyHashes> shares = keys.deal(merges);
        IntStream.range(0, merges).forEach(share -> sums.add(new Tuple2<>(share, shares.get(share))));
        return sums;
    }

    private static List<RawEvent> nextBatch(Iterator<RawEvent> events) {
        var batch = new ArrayList<RawEvent>(BATCH_EVENTS);
        for (long hits = 0; events.hasNext() && batch.size() < BATCH_EVENTS && hits < BATCH_HITS; ) {
            RawEvent event = events.next();
            batch.add(event);
            hits += event.size();
        }
        return batch;
    }
}
