package org.gemtrack.jobs.align;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.gemtrack.align.Alignment;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.reconstruct.DriftText;
import org.gemtrack.jobs.reconstruct.Plan;
import org.gemtrack.jobs.reconstruct.Prelude;
import org.gemtrack.jobs.reconstruct.Setup;
import org.gemtrack.jobs.report.AlignmentReport;
import org.gemtrack.jobs.report.AlignmentText;
import org.gemtrack.jobs.report.Report;
import org.gemtrack.jobs.report.SensorReport;
import org.gemtrack.jobs.text.Aligned;
import org.gemtrack.monitor.Watch;
import org.gemtrack.refit.Tracker;

/** An alignment, with the settings that use it. It tells the user of itself. */
public final class Learned implements Prelude {
    private final Settings settings;
    private final Alignment alignment;
    private final Sample sample;
    private final Duration time;
    private final AlignmentText text;

    Learned(Settings settings, Alignment alignment, Sample sample, Duration time) {
        this.settings = settings;
        this.alignment = alignment;
        this.sample = sample;
        this.time = time;
        text = new AlignmentText(alignment, settings.lengthUnit());
    }

    public Settings settings() {
        return settings;
    }

    @Override
    public List<String> warnings() {
        return text.warnings();
    }

    @Override
    public void addTo(Report report) {
        new AlignmentReport(alignment, text, settings.lengthUnit()).addTo(report);
    }

    @Override
    public void record(Manifest manifest) {
        var fields = new LinkedHashMap<String, Object>();
        fields.put("sampled_events", sample.events().size());
        fields.put("tracks", alignment.tracks());
        fields.put("left_out", List.copyOf(alignment.leftOut().keySet()));
        fields.put("assumed", text.assumptions());
        fields.put("seconds", time.toMillis() / 1000.0);
        manifest.put("alignment", fields);
    }

    @Override
    public void print(Console console) {
        console.result(
                "Aligned with %,d tracks, in %.1f s. Errors are in alignment/layers/.",
                alignment.tracks(), time.toMillis() / 1000.0);
        console.result("%s%n%s", Aligned.table(text.sensors(false)), Aligned.table(text.places(false)));
        text.assumptions().forEach(assumption -> console.result("Assumed: %s", assumption));
    }

    /** Finishes an output that holds only the alignment. The report shows the sample, reconstructed with it. */
    public void publish(Session session, Input input, OutputFolder output, Manifest manifest) throws IOException {
        Layout layout = input.layout();
        Setup setup = Objects.requireNonNull(
                Plan.of(settings, layout, session.storage(), input::sample).setup());
        var watch = new Watch<Key>(setup.detector());
        Tracker tracker = setup.tracker();
        for (Sample.Event event : sample.events()) {
            watch.add(
                    layout.run(event.key()),
                    event.key().number(),
                    event.readout().hits(),
                    tracker.track(event.readout()));
        }
        List<String> warnings = Stream.of(
                        input.origin().warnings(), warnings(), DriftText.of(watch, layout, settings.lengthUnit()))
                .flatMap(List::stream)
                .toList();
        var report = new Report();
        report.figure("sampled events", sample.events().size());
        report.figure("tracks used", alignment.tracks());
        warnings.forEach(warning -> report.attention("%s", warning));
        addTo(report);
        new SensorReport(watch, settings.lengthUnit()).addTo(report);
        report.write(output, input.origin().shown(output), settings.all());
        manifest.put("settings", settings.all());
        input.origin().record(manifest, output);
        record(manifest);
        manifest.put("warnings", warnings);
        output.publish(manifest);
        print(session.console());
        warnings.forEach(warning -> session.console().result("Warning: %s", warning));
        session.console()
                .result(
                        "Output: %s; give its %s to reconstruct as --config",
                        Storage.show(output.path()), DetectorConf.FILE);
    }
}
