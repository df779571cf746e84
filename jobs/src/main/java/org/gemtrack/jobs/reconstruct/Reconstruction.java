package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.util.List;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;

/** The main job: from an input's events to the tables of an output. */
public final class Reconstruction {
    private final Session session;
    private final Settings settings;
    private final Input input;
    private final Manifest manifest = new Manifest("reconstruct");

    /** Checks that the settings suit the input. */
    public Reconstruction(Session session, Settings settings, Input input) {
        this.session = session;
        this.settings = settings;
        this.input = input;
        settings.requireDimension(input.layout().dimension());
        FitTask.eventTable(input.layout());
        FitTask.trackTable(input.layout());
    }

    public void run(OutputFolder output) throws IOException {
        Summary summary = fit(output);
        output.accept(summary.parts());
        requireEveryEvent(summary, output);
        manifest.put("settings", settings.all());
        manifest.put("inputs", input.describe(output::published));
        manifest.put("key", input.layout().key().stream().map(Key.Part::name).toList());
        manifest.put("events", summary.events());
        manifest.put("statuses", summary.statuses());
        manifest.put("tracks", summary.tracks());
        manifest.put("skipped_hits", summary.skippedHits());
        manifest.publish(output);
        print(summary, output);
    }

    private Summary fit(OutputFolder output) {
        try (var progress = new Progress(session.engine(), session.console(), input.size())) {
            var task = new FitTask(settings, new Preparation(input.layout()), output.attempts(), progress.counter());
            return input.events(session.engine())
                    .mapPartitionsWithIndex(
                            (partition, events) ->
                                    List.of(task.run(partition, events)).iterator(),
                            false)
                    .reduce(Summary::add);
        }
    }

    private void requireEveryEvent(Summary summary, OutputFolder output) throws IOException {
        long written = output.rows(EventRow.TABLE.name());
        if (written != summary.events() || written != input.size()) {
            throw new IllegalStateException("the input has " + input.size() + " events and " + summary.events()
                    + " were read, but events/ has " + written + " rows");
        }
    }

    private void print(Summary summary, OutputFolder output) {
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
        console.result("Output: %s", Storage.show(output.path()));
    }
}
