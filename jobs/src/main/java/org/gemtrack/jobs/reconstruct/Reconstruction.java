package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.util.List;
import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.util.LongAccumulator;
import org.gemtrack.jobs.calibrate.CalibrationText;
import org.gemtrack.jobs.calibrate.Provenance;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.layer.LayerSurvey;

/** The main job: from an input's events to the tables of an output. */
public final class Reconstruction {
    private final Session session;
    private final Input input;
    private final OutputFolder output;
    private final Manifest manifest = new Manifest("reconstruct");
    private final Plan plan;

    /** Checks that the settings suit the input, and completes them from it. */
    public Reconstruction(Session session, Settings settings, Input input, OutputFolder output) {
        this.session = session;
        this.input = input;
        this.output = output;
        FitTask.eventTable(input.layout());
        FitTask.trackTable(input.layout(), settings);
        plan = Plan.of(session, settings, input);
    }

    public void run() throws IOException {
        Summary summary = fit(plan, output.attempts());
        output.accept(summary.parts());
        requireEveryEvent(summary);
        record(summary);
        LayerSurvey survey = plan.survey();
        if (survey != null) {
            output.accept(List.of(
                    output.attempts().write(LayerRow.table(input.layout().runKind(), survey), 0, summary.layers())));
        }
        if (plan.calibrates()) {
            Provenance.of(manifest.id(), input.layout(), plan.settings()).record(manifest);
            summary.calibration().save(output, manifest, plan.settings());
        }
        manifest.publish(output);
        print(summary);
    }

    /** One Spark job. Only sums are shuffled, and only a task's result counts, however often it was tried. */
    private Summary fit(Plan plan, Attempts attempts) {
        Engine engine = session.engine();
        try (var progress = new Progress(engine, session.console(), input.size())) {
            LongAccumulator counter = progress.counter();
            return JavaPairRDD.fromJavaRDD(input.events(engine)
                            .mapPartitionsWithIndex(
                                    (partition, events) -> new FitTask(plan)
                                            .run(partition, events, attempts, counter)
                                            .iterator(),
                                    false))
                    .partitionBy(new HashPartitioner(engine.cores()))
                    .values()
                    .mapPartitionsWithIndex(
                            (partition, sums) -> List.of(MergeTask.run(plan, partition, sums, attempts))
                                    .iterator(),
                            false)
                    .reduce(Summary::add);
        }
    }

    private void requireEveryEvent(Summary summary) throws IOException {
        long written = output.rows(EventRow.TABLE.name());
        if (written != summary.events() || written != input.size()) {
            throw new IllegalStateException("the input has " + input.size() + " events and " + summary.events()
                    + " were read, but events/ has " + written + " rows");
        }
    }

    private void record(Summary summary) {
        manifest.put("settings", plan.settings().all());
        manifest.put("inputs", input.describe(output::published));
        manifest.put("key", input.layout().key().stream().map(Key.Part::name).toList());
        manifest.put("events", summary.events());
        manifest.put("statuses", summary.statuses());
        manifest.put("tracks", summary.tracks());
        manifest.put("skipped_hits", summary.skippedHits());
    }

    private void print(Summary summary) {
        Console console = session.console();
        console.result(
                "%,d events in %.1f s, %,.0f a second",
                summary.events(), manifest.seconds(), summary.events() / manifest.seconds());
        summary.statuses().forEach((status, count) -> {
            if (count > 0) {
                console.result("  %-14s%,12d", status, count);
            }
        });
        console.result("%,d tracks", summary.tracks());
        if (summary.skippedHits() > 0) {
            console.result("%,d hits were left out; see n_skipped in events/", summary.skippedHits());
        }
        if (plan.calibrates()) {
            CalibrationText.print(summary.calibration(), console);
        } else {
            console.result(
                    "Calibration was skipped: the input has no %s column",
                    input.layout().has(Field.ENERGY) ? "layer" : "energy");
        }
        console.result("Output: %s", Storage.show(output.path()));
    }
}
