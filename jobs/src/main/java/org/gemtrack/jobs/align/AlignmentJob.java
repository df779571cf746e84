package org.gemtrack.jobs.align;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gemtrack.align.Aligner;
import org.gemtrack.align.Alignment;
import org.gemtrack.align.Anchors;
import org.gemtrack.align.Unalignable;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Response;
import org.gemtrack.event.Key;
import org.gemtrack.event.Readout;
import org.gemtrack.jobs.config.DetectorSettings;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Sample;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.plan.Preparation;
import org.gemtrack.jobs.report.AlignmentReport;
import org.gemtrack.jobs.report.text.AlignmentText;
import org.gemtrack.jobs.report.text.DriftText;
import org.gemtrack.jobs.results.LearnedDetector;
import org.gemtrack.jobs.tables.AlignedLayerRow;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.survey.Showers;
import org.gemtrack.survey.Survey;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;

/** Learns the detector from a sample of an input, and writes {@code alignment/}. */
public final class AlignmentJob {
    /** With fewer tracks than this, it is worth looking for events that hot channels had crowded out of the sample. */
    private static final int PLENTY = 2_000;

    private final Session session;
    private final Input input;
    private final Settings given;
    private final Preparation preparation;
    private final Description description;
    private final Anchors anchors;

    /** Checks that the settings suit the input. */
    public AlignmentJob(Session session, Settings given, Input input) {
        this.session = session;
        this.input = input;
        this.given = given;
        given.requireDimension(input.layout().dimension());
        preparation = Preparation.of(given.input(), input.layout(), session.storage());
        description = preparation.description(given, session.storage(), "alignment");
        anchors = given.detector().anchors(description.axes());
    }

    /** Writes an output that holds only the alignment. Its report shows the sample, reconstructed with it. */
    public void run(OutputFolder output) throws IOException {
        var manifest = new Manifest("align");
        LearnedDetector learned = learn(output);
        Monitor monitor = reconstructSample(learned);
        var text = new AlignmentText(learned.alignment(), given.lengthUnit());
        List<String> warnings = Stream.of(
                        input.origin().warnings(),
                        text.warnings(),
                        DriftText.of(monitor, input.layout(), given.lengthUnit()))
                .flatMap(List::stream)
                .toList();
        new AlignmentReport(learned).write(output, input.origin().shown(output), monitor, warnings);

        manifest.put("settings", learned.settings().all());
        input.origin().record(manifest, output);
        record(learned, manifest);
        manifest.put("warnings", warnings);
        output.publish(manifest);

        text.print(learned.seconds(), session.console());
        warnings.forEach(warning -> session.console().result("Warning: %s", warning));
        session.console()
                .result(
                        "Output: %s; give its %s to reconstruct as --config",
                        Storage.show(output.path()), DetectorConf.FILE);
    }

    /** Writes the folder, and returns what a reconstruction goes on with. */
    public LearnedDetector learn(OutputFolder output) throws IOException {
        session.console().progress("Learning the detector from a sample of the input");
        Instant start = Instant.now();
        Aligned aligned = alignSample();
        Alignment alignment = aligned.alignment;
        var showers = new Showers(alignment.detector(), given.detector().usualHits(), () -> aligned.sample);
        var conf = new DetectorConf(alignment, showers, given, description);
        output.write(AlignedLayerRow.table(description.axes()), alignment.layers());
        Settings settings = conf.write(
                output,
                session.storage(),
                responses(conf.draft(output), aligned),
                input.layout().runKind());
        return new LearnedDetector(
                settings,
                alignment,
                aligned.sample,
                Duration.between(start, Instant.now()).toMillis() / 1000.0);
    }

    private Map<Key, Map<Integer, Response>> responses(Settings placed, Aligned aligned) {
        if (aligned.alignment.detector().underTest().length == 0
                || !placed.detector().hasResponses()) {
            return Map.of();
        }
        return new ResponseLearning(Plan.of(placed, input, session.storage()).measuring(input))
                .learn(input, aligned.sample, aligned.share);
    }

    /** The sample is a share of the input. */
    private record Aligned(List<Readout> sample, double share, Alignment alignment) {}

    /** Hot channels make any event seem to light three layers. If that leaves too few tracks, a second sample ignores them. */
    private Aligned alignSample() {
        Sample sample = input.sample(Sample.Size.ALIGNMENT);
        List<Readout> events = preparation.readouts(sample.events());
        var survey = new Survey(events, description);
        if (!events.isEmpty()) {
            given.detector()
                    .requireLayers(
                            survey.numbers(), "align.fixed", DetectorSettings.UNDER_TEST, DetectorSettings.REFERENCE);
        }
        try {
            Aligned first = align(events, sample.share());
            if (first.alignment.tracks() >= PLENTY || first.alignment.events() >= PLENTY || !sample.isFull()) {
                return first;
            }
        } catch (UserError failure) {
            if (!sample.isFull()) {
                throw failure;
            }
        }
        Sample second = input.sample(Sample.Size.ALIGNMENT, unmasked(preparation, survey.learned()));
        return align(preparation.readouts(second.events()), second.share());
    }

    private static Sample.HitTest unmasked(Preparation preparation, Detector detector) {
        return event -> {
            Readout readout = preparation.readout(event);
            return hit -> detector.uses(readout, hit);
        };
    }

    private Aligned align(List<Readout> sample, double share) {
        try {
            return new Aligned(sample, share, Aligner.align(sample, description, anchors));
        } catch (Unalignable e) {
            throw new UserError("cannot align: %s", String.valueOf(e.getMessage()));
        }
    }

    private Monitor reconstructSample(LearnedDetector learned) {
        Setup setup = Plan.of(learned.settings(), input, session.storage())
                .measuring(input)
                .setup();
        var tracker = new Tracker(setup);
        var monitor = new Monitor(setup.detector(), setup.rules().window());
        learned.sample().forEach(event -> monitor.add(tracker.track(event)));
        return monitor;
    }

    public static void record(LearnedDetector learned, Manifest manifest) {
        var fields = new LinkedHashMap<String, Object>();
        fields.put("sampled_events", learned.sample().size());
        fields.put("tracks", learned.alignment().tracks());
        fields.put("left_out", List.copyOf(learned.alignment().leftOut().keySet()));
        fields.put(
                "assumed",
                new AlignmentText(learned.alignment(), learned.settings().lengthUnit()).assumptions());
        fields.put("seconds", learned.seconds());
        manifest.put("alignment", fields);
    }
}
