package org.gemtrack.jobs.align;

import com.typesafe.config.ConfigUtil;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.gemtrack.align.AlignedLayer;
import org.gemtrack.align.Alignment;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.history.SteadyState;
import org.gemtrack.history.Timeline;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.ResolvedInput;
import org.gemtrack.jobs.input.Sample;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.plan.Preparation;
import org.gemtrack.jobs.report.AlignmentReport;
import org.gemtrack.jobs.report.text.AlignmentText;
import org.gemtrack.jobs.report.text.HistoryText;
import org.gemtrack.jobs.results.LearnedDetector;
import org.gemtrack.jobs.results.LearnedPeriods;
import org.gemtrack.jobs.tables.AlignedLayerRow;
import org.gemtrack.monitor.Monitor;
import org.gemtrack.monitor.ResponseFit;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.Tracker;

/** Learns the detector of an input, and writes {@code alignment/}. */
public final class AlignmentJob {
    private final Session session;
    private final Input input;
    private final OutputFolder output;
    private final Settings given;
    private final Preparation preparation;
    private final Description description;

    /** Checks that the settings suit the input. */
    public AlignmentJob(Session session, Settings given, Input input, OutputFolder output) {
        this.session = session;
        this.input = input;
        this.output = output;
        this.given = given;
        given.requireDimension(input.layout().dimension());
        preparation = Preparation.of(given, input.layout(), session.storage());
        description = preparation.description(given, session.storage(), "alignment");
        var unused = given.detector().anchors(description.axes());
    }

    /** Writes an output that holds only the alignment, and returns its warnings. Every event is tracked, to see what changes. */
    public static List<String> run(Session session, Settings given, Input input, OutputFolder output)
            throws IOException {
        input.deselected();
        given.requireDimension(input.layout().dimension());
        ResolvedInput resolved = ResolvedInput.of(input, given, true);
        return new AlignmentJob(session, resolved.settings(), resolved.input(), output).run();
    }

    private List<String> run() throws IOException {
        var manifest = new Manifest("align");
        LearnedDetector first = learn();
        Plan watched = plan(first);
        Timeline timeline = watch(watched);
        LearnedPeriods following = follow(first, watched, timeline);
        LearnedDetector learned = finish(first, following);
        Plan plan = plan(learned);

        var text = new AlignmentText(learned.alignment(), given.lengthUnit());
        List<String> warnings = Stream.of(
                        input.warnings(), text.warnings(), new HistoryText(plan, timeline).warnings(following))
                .flatMap(List::stream)
                .toList();
        new AlignmentReport(learned)
                .write(output, input.origin().shown(output), monitor(plan.setup(), learned.sample()), warnings);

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
        return warnings;
    }

    /** Returns the text of settings that include what an output of this job holds. */
    public static String including(Path output) {
        return "include " + ConfigUtil.quoteString(new Path(output, DetectorConf.FILE).toString()) + "\n";
    }

    public Plan plan(LearnedDetector learned) {
        return Plan.of(learned.settings(), learned.alignment().conditions(), input, session.storage())
                .measuring(input);
    }

    private LearnedDetector learned(Alignment alignment, List<Readout> sample, double seconds) {
        return new LearnedDetector(
                new DetectorConf(alignment, sample, given, input.layout()).settings(), alignment, sample, seconds);
    }

    /** Returns the detector as it is in a steady part of the input, with the periods that were given. */
    public LearnedDetector learn() {
        session.console().progress("Learning the detector from a sample of the input");
        Instant start = Instant.now();
        Conditions stored = preparation.conditions(given, session.storage(), new Detector(description, List.of()));
        SampleLearning.Aligned aligned = new SampleLearning(input, given, preparation, stored)
                .learn(part -> plan(learned(part.alignment(), part.events(), 0)).setup());
        Conditions placed = aligned.alignment().conditions();
        Alignment alignment = aligned.alignment()
                .with(placed.withPeriods(preparation
                        .conditions(given, session.storage(), placed.base())
                        .periods()));
        return learned(
                withResponses(alignment, aligned.events()),
                aligned.events(),
                Duration.between(start, Instant.now()).toMillis() / 1000.0);
    }

    /** Those that were not given are learned with the layers in their places, or a move would count as an error. */
    private Alignment withResponses(Alignment placed, List<Readout> events) {
        Conditions stored = placed.conditions()
                .withResponses(preparation
                        .conditions(given, session.storage(), placed.detector())
                        .responses());
        if (!ResponseFit.isNeeded(placed.detector()) || !given.detector().hasResponses()) {
            return placed.with(stored);
        }
        Sample whole = input.sample(Sample.Size.ALIGNMENT);
        return placed.with(stored.withResponses(new ResponseLearning(plan(learned(placed.with(stored), events, 0)))
                .learn(input, preparation.readouts(whole.events()), whole.share())));
    }

    /** Takes the plan that the timeline was made with. */
    public LearnedPeriods follow(LearnedDetector learned, Plan plan, Timeline timeline) {
        return new PeriodLearning(plan, input)
                .follow(
                        timeline,
                        learned.alignment().tracks() > 0 ? SteadyState.Trust.LEARNED : SteadyState.Trust.STORED,
                        given.detector().hasPeriods());
    }

    /** Writes {@code alignment/}, and returns the detector with the periods that were found. */
    public LearnedDetector finish(LearnedDetector learned, LearnedPeriods following) throws IOException {
        Conditions steady = learned.alignment().conditions();
        Alignment alignment = following.periods().equals(steady.periods())
                ? learned.alignment()
                : withResponses(learned.alignment().with(steady.withPeriods(following.periods())), learned.sample());
        List<AlignedLayer> first = alignment.layers().stream()
                .map(layer -> following.periods().stream()
                        .filter(period -> period.layer().equals(layer.sensor().id()))
                        .findFirst()
                        .map(period -> layer.in(period.state()))
                        .orElse(layer))
                .toList();
        output.write(AlignedLayerRow.table(alignment.detector().axes()), first);
        CorryvreckanExport.write(
                alignment.detector().with(slot -> first.get(slot).sensor()), given, input.layout(), output);
        var conf = new DetectorConf(alignment, learned.sample(), given, input.layout());
        conf.write(output, session.storage());
        return new LearnedDetector(conf.settings(), alignment, learned.sample(), learned.seconds());
    }

    private Timeline watch(Plan plan) {
        return Sums.of(
                input.events(),
                Timeline.class,
                events -> {
                    var tracker = new Tracker(plan.setup());
                    var timeline = new Timeline(plan.detector(), plan.layout().isOrdered());
                    events.forEachRemaining(event -> {
                        if (event.refusal() == null) {
                            timeline.add(tracker.track(plan.preparation().readout(event)));
                        }
                    });
                    return timeline;
                },
                Timeline::add);
    }

    private static Monitor monitor(Setup setup, List<Readout> sample) {
        var tracker = new Tracker(setup);
        var monitor = new Monitor(setup.detector(), setup.rules().window());
        sample.forEach(event -> monitor.add(tracker.track(event)));
        return monitor;
    }

    public static void record(LearnedDetector learned, Manifest manifest) {
        var fields = new LinkedHashMap<String, Object>();
        fields.put("sampled_events", learned.sample().size());
        fields.put("tracks", learned.alignment().tracks());
        fields.put(
                "left_out",
                learned.alignment().leftOut().keySet().stream()
                        .map(SensorId::number)
                        .distinct()
                        .toList());
        fields.put(
                "assumed",
                new AlignmentText(learned.alignment(), learned.settings().lengthUnit()).assumptions());
        fields.put("seconds", learned.seconds());
        manifest.put("alignment", fields);
    }
}
