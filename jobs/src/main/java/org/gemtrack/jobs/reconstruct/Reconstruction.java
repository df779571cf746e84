package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.align.Misplacement;
import org.gemtrack.history.SteadyState;
import org.gemtrack.jobs.align.AlignmentJob;
import org.gemtrack.jobs.align.PeriodLearning;
import org.gemtrack.jobs.calibrate.CalibrationTables;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.input.ResolvedInput;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.plan.CutDiagnosis;
import org.gemtrack.jobs.plan.Plan;
import org.gemtrack.jobs.plan.Provenance;
import org.gemtrack.jobs.report.RunReport;
import org.gemtrack.jobs.report.text.RunText;
import org.gemtrack.jobs.report.text.Warnings;
import org.gemtrack.jobs.results.LearnedDetector;
import org.gemtrack.jobs.results.LearnedPeriods;
import org.gemtrack.jobs.results.RepeatedKeys;
import org.gemtrack.jobs.results.RunResult;
import org.gemtrack.jobs.results.RunTables;
import org.gemtrack.jobs.results.Summary;
import org.gemtrack.jobs.results.Timing;
import org.gemtrack.jobs.tables.EventRow;
import org.gemtrack.jobs.tables.EventTables;
import org.gemtrack.monitor.LayerResult;
import org.gemtrack.monitor.SensorResult;
import org.gemtrack.monitor.Verdict;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** The main job: from an input's events to the tables of an output. */
public final class Reconstruction {
    private final Session session;
    private final Input input;
    private final OutputFolder output;
    private final Timing timing = new Timing();
    private final Manifest manifest = new Manifest("reconstruct");

    /** Writes the whole output, after learning the detector if that is asked for. Returns the warnings. */
    public static List<String> run(Session session, Input input, OutputFolder output, Settings given, boolean align)
            throws IOException {
        long deselected = checkBeforeAnyWork(input, output, given);
        ResolvedInput resolved = ResolvedInput.of(input, given, align);
        return new Reconstruction(session, resolved.input(), output).run(resolved.settings(), align, deselected);
    }

    private Reconstruction(Session session, Input input, OutputFolder output) {
        this.session = session;
        this.input = input;
        this.output = output;
    }

    /** The pass over the events whose rows are kept. */
    private record Pass(Plan plan, @Nullable LearnedDetector learned, Summary summary, LearnedPeriods following) {}

    private List<String> run(Settings given, boolean align, long deselected) throws IOException {
        Pass pass = align
                ? alignAndReconstruct(new AlignmentJob(session, given, input, output), deselected)
                : reconstruct(given, deselected);
        accept(pass.summary, deselected);
        RunResult result = diagnose(pass, deselected);
        List<String> warnings = Warnings.of(result, session.storage());
        RunTables tables = writeRunTables(result);
        new RunReport(result, tables).write(output, warnings);
        publish(result, warnings);
        new RunText(result, session.console()).print(manifest.seconds(), warnings, output.path());
        return warnings;
    }

    /** Refuses what would fail the job later, and counts the events that fail the selection. */
    private static long checkBeforeAnyWork(Input input, OutputFolder output, Settings settings) throws IOException {
        output.requireApart(Stream.ofNullable(settings.mip().constants()));
        settings.requireDimension(input.layout().dimension());
        var unused = new EventTables(input.layout(), settings);
        return input.deselected();
    }

    private Pass reconstruct(Settings settings, long deselected) {
        Plan plan = Plan.of(settings, input, session.storage()).measuring(input);
        Summary summary = reconstructEvents(plan, deselected);
        SteadyState.Trust trust =
                settings.detector().hasResolutions() ? SteadyState.Trust.STORED : SteadyState.Trust.NOMINAL;
        return new Pass(plan, null, summary, new PeriodLearning(plan, input).follow(summary.timeline, trust, false));
    }

    /** Most detectors are steady, so the pass that looks for changes also writes its rows. They are kept unless it finds any. */
    private Pass alignAndReconstruct(AlignmentJob job, long deselected) throws IOException {
        LearnedDetector steady = job.learn();
        Plan plan = job.plan(steady);
        Summary summary = reconstructEvents(plan, deselected);
        LearnedPeriods following = job.follow(steady, plan, summary.timeline);
        LearnedDetector learned = job.finish(steady, following);
        if (following.periods().equals(plan.setup().conditions().periods())) {
            return new Pass(plan, learned, summary, following);
        }
        session.console().progress("Reconstructing again, with the periods that were found");
        Plan followed = job.plan(learned);
        return new Pass(followed, learned, reconstructEvents(followed, deselected), following);
    }

    /** One Spark job. Only sums are shuffled, and only a task's result counts, however often it was tried. */
    private Summary reconstructEvents(Plan plan, long deselected) {
        timing.ended(Timing.Step.PREPARING);
        Engine engine = session.engine();
        Attempts attempts = output.attempts();
        try (var progress = new Progress(engine, session.console(), input.size() - deselected)) {
            Progress.Counters counter = progress.counters();
            int merges = (int) Math.max(engine.cores(), input.mostEvents() / KeyHashes.SHARE);
            var task = new FitTask(plan, attempts, merges);
            JavaRDD<byte[]> sums = input.events()
                    .mapPartitionsToPair(events -> task.run(TaskContext.getPartitionId(), events, counter).stream()
                            .map(sum -> new Tuple2<>(sum._1, Sums.pack(sum._2)))
                            .iterator())
                    .partitionBy(new HashPartitioner(merges))
                    .values();
            return Sums.of(
                    sums.map(sum -> Sums.unpack(Serializable.class, sum)),
                    Summary.class,
                    share -> MergeTask.run(plan, TaskContext.getPartitionId(), share, attempts),
                    Summary::add);
        }
    }

    private void accept(Summary summary, long deselected) {
        summary.timing.add(timing);
        output.accept(summary.parts);
        long expected = input.size() < 0 ? summary.events() : input.size() - deselected;
        long written = output.parts(EventRow.TABLE.name()).stream()
                .mapToLong(Part::rows)
                .sum();
        if (written != expected) {
            throw new IllegalStateException("the input has " + expected + " events, but events/ has " + written
                    + " rows. Did it change while it was read?");
        }
    }

    /** Works out the efficiencies, and looks for the cause of whatever seems wrong. */
    private RunResult diagnose(Pass pass, long deselected) {
        Plan plan = pass.plan;
        Summary summary = pass.summary;
        boolean doubtful = pass.learned == null
                && pass.following.mismatches().isEmpty()
                && plan.detector().isPlanar()
                && !new Verdict(summary.monitor)
                        .looksLinedUp(plan.settings().estimated().contains("fit.resolution"));
        RepeatedKeys repeated = summary.mayRepeatKeys
                ? RepeatedKeys.in(
                        session.engine(),
                        output.parts(EventRow.TABLE.name()),
                        input.layout().key())
                : RepeatedKeys.NONE;
        List<LayerResult> layers = LayerResult.of(summary.monitor, summary.calibration::testsOfDead);
        List<RawEvent> sample = doubtful ? input.survey() : List.of();
        Optional<Misplacement> misplaced =
                doubtful ? Misplacement.in(plan.preparation().readouts(sample), plan.detector()) : Optional.empty();
        List<String> cuts = CutDiagnosis.of(plan, summary.tracks(), summary.events(), input, session.storage());
        return new RunResult(
                input,
                plan,
                pass.learned,
                pass.following,
                summary,
                deselected,
                repeated,
                layers,
                SensorResult.of(summary.monitor, layers),
                misplaced,
                cuts);
    }

    private RunTables writeRunTables(RunResult result) throws IOException {
        var tables = new RunTables(output);
        result.write(tables);
        if (result.plan().calibrates()) {
            Provenance.of(manifest.id(), input.layout(), result.settings()).record(manifest);
            CalibrationTables.finish(result.summary().calibration, result.settings(), output, manifest);
        }
        return tables;
    }

    private void publish(RunResult result, List<String> warnings) throws IOException {
        result.record(manifest);
        input.origin().record(manifest, output);
        Optional.ofNullable(result.learned()).ifPresent(learned -> AlignmentJob.record(learned, manifest));
        manifest.put("warnings", warnings);
        output.publish(manifest);
    }
}
