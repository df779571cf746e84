package org.gemtrack.jobs.reconstruct;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.HashPartitioner;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.jobs.calibrate.Provenance;
import org.gemtrack.jobs.calibrate.StoredCalibration;
import org.gemtrack.jobs.config.Field;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Progress;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Attempts;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.output.Manifest;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.output.Part;
import org.gemtrack.jobs.report.LayerReport;
import org.gemtrack.jobs.report.Report;
import org.gemtrack.jobs.report.RunReport;
import org.gemtrack.monitor.Efficiencies;
import scala.Tuple2;

/** The main job: from an input's events to the tables of an output. */
public final class Reconstruction {
    private final Session session;
    private final Input input;
    private final OutputFolder output;
    private final long deselected;
    private final Timing timing = new Timing();
    private final Manifest manifest = new Manifest("reconstruct");

    /** Refuses a key or a selection that would fail the job later. */
    public Reconstruction(Session session, Input input, OutputFolder output, Settings settings) {
        EventTables.requireFreeNames(input.layout(), settings);
        deselected = input.deselected();
        this.session = session;
        this.input = input;
        this.output = output;
    }

    /** Checks that the settings suit the input, completes them from it, writes the whole output, and returns its warnings. */
    public List<String> run(Settings settings, Prelude prelude) throws IOException {
        Plan plan = Plan.of(settings, input.layout(), session.storage(), input::sample)
                .measuring(input::sample);
        settings.remarks(plan.finder(), input.layout().dimension())
                .forEach(remark -> session.console().progress("%s", remark));
        timing.ended(Timing.Step.PREPARING);
        Summary summary = fit(plan, output.attempts());
        timing.add(summary.timing);
        output.accept(summary.parts());
        requireEveryEvent(summary);
        RepeatedKeys repeated = summary.mayRepeatKeys
                ? RepeatedKeys.in(
                        session.engine(),
                        output.parts(EventRow.TABLE.name()),
                        input.layout().key())
                : RepeatedKeys.NONE;
        List<LayerRow> layers = summary.layers(plan.flat());
        Optional<String> unusable = summary.unusable.ofAll(summary.events());
        List<String> warnings = Stream.of(
                        unusable.stream().toList(),
                        input.origin().warnings(),
                        prelude.warnings(),
                        keyWarnings(summary, repeated),
                        constantWarnings(settings),
                        Warnings.of(plan, summary, layers, prelude != Prelude.NONE, input::sample),
                        obstacles(plan, summary))
                .flatMap(List::stream)
                .toList();
        record(plan, summary, repeated);
        prelude.record(manifest);
        manifest.put("warnings", warnings);
        if (input.layout().has(Field.LAYER)) {
            output.accept(List.of(
                    output.attempts().write(LayerRow.table(input.layout().runKind(), plan.axesAcross()), 0, layers)));
        }
        if (plan.calibrates()) {
            Provenance.of(manifest.id(), input.layout(), plan.settings()).record(manifest);
            summary.calibration().save(output, manifest, plan.settings());
        }
        var report = new Report();
        prelude.addTo(report);
        report(plan, summary, layers).addTo(report, warnings, timing.seconds());
        report.write(output, input.origin().shown(output), plan.settings().all());
        output.publish(manifest);
        unusable.ifPresent(first -> session.console().result("%s", first));
        prelude.print(session.console());
        new RunText(plan, summary, session.console()).print(manifest.seconds(), deselected, input.likeEnergy());
        warnings.stream()
                .skip(unusable.isPresent() ? 1 : 0)
                .forEach(warning -> session.console().result("Warning: %s", warning));
        session.console().result("Output: %s; start with its report.html", Storage.show(output.path()));
        return warnings;
    }

    /** One Spark job. Only sums are shuffled, and only a task's result counts, however often it was tried. */
    private Summary fit(Plan plan, Attempts attempts) {
        Engine engine = session.engine();
        try (var progress = new Progress(engine, session.console(), input.size() - deselected)) {
            Progress.Counters counter = progress.counters();
            int merges = (int) Math.max(engine.cores(), input.mostEvents() / KeyHashes.SHARE);
            var task = new FitTask(plan, attempts, merges, input.mostEvents());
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

    private List<String> obstacles(Plan plan, Summary summary) {
        if (!Obstacles.areWorthSeeking(summary.tracks(), summary.events())) {
            return List.of();
        }
        List<RawEvent> sample = input.sample();
        return Obstacles.in(plan.settings(), plan.finder(), input.layout().dimension(), relaxed -> {
            var fitter = new Fitter(Plan.of(relaxed, input.layout(), session.storage(), () -> sample));
            return sample.stream()
                    .limit(Obstacles.EVENTS)
                    .mapToInt(event -> fitter.fit(event, false).tracks().isEmpty() ? 0 : 1)
                    .average()
                    .orElse(0);
        });
    }

    private List<String> constantWarnings(Settings settings) {
        String name = settings.mip().constants();
        return name == null
                ? List.of()
                : StoredCalibration.read(session.storage(), name)
                        .warningsFor(settings.spectrumSettings(input.layout().dimension()));
    }

    private RunReport report(Plan plan, Summary summary, List<LayerRow> rows) {
        var efficiencies = new TreeMap<Integer, Efficiencies>();
        rows.forEach(row -> efficiencies.merge(row.layer(), row.efficiencies(), Efficiencies::plus));
        var layers = new LayerReport(
                summary.allRuns(),
                efficiencies,
                plan.axesAcross(),
                plan.settings().lengthUnit());
        return new RunReport(
                plan.settings(),
                plan.finder(),
                input.layout().dimension(),
                input.layout().key(),
                summary.overview,
                layers,
                summary.watch(),
                summary.calibration()
                        .report(plan.settings()
                                .layers()
                                .unitNormal(input.layout().dimension())));
    }

    private void requireEveryEvent(Summary summary) {
        long written = output.parts(EventRow.TABLE.name()).stream()
                .mapToLong(Part::rows)
                .sum();
        long expected = input.size() < 0 ? summary.events() : input.size() - deselected;
        if (written != expected) {
            throw new IllegalStateException("the input has " + expected + " events, but events/ has " + written
                    + " rows. Did it change while it was read?");
        }
    }

    private List<String> keyWarnings(Summary summary, RepeatedKeys repeated) {
        var warnings = new ArrayList<String>();
        if (repeated.count() > 0) {
            warnings.add(String.format(
                    Locale.ROOT,
                    "Repeated event keys: %,d, such as %s. Joins on them will mix events; add the columns that tell them apart to input.key.%s",
                    repeated.count(),
                    repeated.examples().get(0),
                    input.byFile().map(" "::concat).orElse("")));
        }
        input.joinedWarning(summary.joined).ifPresent(warnings::add);
        return warnings;
    }

    private void record(Plan plan, Summary summary, RepeatedKeys repeated) {
        manifest.put("settings", plan.settings().all());
        manifest.put(
                "estimated",
                plan.settings().estimates(plan.finder(), input.layout().dimension()));
        manifest.put("resolution", plan.resolution());
        input.origin().record(manifest, output);
        manifest.put("key", input.layout().key().stream().map(Key.Part::name).toList());
        manifest.put("events", summary.events());
        manifest.put("deselected_events", deselected);
        manifest.put("repeated_keys", repeated.count());
        manifest.put("repeated_key_examples", repeated.examples());
        manifest.put("statuses", summary.statuses());
        manifest.put("tracks", summary.tracks());
        manifest.put("skipped_hits", summary.skippedHits());
        manifest.put("step_seconds", timing.seconds());
        manifest.put("showers", summary.showers);
        manifest.put("uncalibrated_hits", summary.uncalibrated);
    }
}
