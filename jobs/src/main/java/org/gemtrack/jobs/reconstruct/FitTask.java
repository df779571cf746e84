package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.calibration.SpectrumFiller;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.plan.EventProcessor;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.results.Summary;
import org.gemtrack.jobs.results.Timing;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.tables.EventTables;
import scala.Tuple2;

/** The one pass over a partition's events: fits each, writes its rows, and adds it to the sums. */
record FitTask(Plan plan, Attempts attempts, int merges) implements Serializable {

    /** Each step takes a batch of events in turn, so that its code and its tables stay in the processor's cache. */
    private static final int BATCH_EVENTS = 96, BATCH_HITS = 1200;

    /** Returns the sums, each with the number that decides which merge it goes to. */
    List<Tuple2<Integer, Serializable>> run(int partition, Iterator<RawEvent> events, Progress.Counters progress)
            throws IOException {
        var processor = new EventProcessor(plan, progress.hits()::setValue);
        var summary = new Summary(plan);
        Settings settings = plan.settings();
        var spectra = new SpectrumFiller(
                settings.mip().filling(),
                plan.setup(),
                settings.layers()::thickness,
                plan.layout().has(Field.CHANNEL));
        List<KeyHashes> keys = Stream.generate(KeyHashes::new).limit(merges).toList();
        try (var tables = new EventTables(plan.layout(), settings).open(attempts, partition)) {
            while (events.hasNext()) {
                List<RawEvent> read = nextBatch(events);
                summary.timing.ended(Timing.Step.READING);
                var batch = new ArrayList<EventRow>(read.size());
                for (RawEvent event : read) {
                    batch.add(processor.process(event));
                    keys.get(KeyHashes.share(event.key().hash(), merges))
                            .add(event.key().hash());
                    summary.joined += event.joined() ? 1 : 0;
                }
                summary.timing.ended(Timing.Step.TRACKING);
                tables.write(batch);
                summary.timing.ended(Timing.Step.WRITING);
                batch.forEach(summary::add);
                if (plan.calibrates()) {
                    batch.forEach(row -> Optional.ofNullable(row.tracked()).ifPresent(spectra::add));
                }
                progress.events().add(batch.size());
                progress.hits().reset();
                summary.timing.ended(Timing.Step.MEASURING);
            }
            summary.parts.addAll(tables.parts());
        }
        var sums = new ArrayList<Tuple2<Integer, Serializable>>(List.of(new Tuple2<>(0, summary)));
        spectra.spectra().forEach(layer -> sums.add(new Tuple2<>(layer.layer().number(), layer)));

        IntStream.range(0, merges).forEach(share -> sums.add(new Tuple2<>(share, keys.get(share))));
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
