package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.align.AlignmentJob;
import org.gemtrack.jobs.calibrate.CalibrationComparison;
import org.gemtrack.jobs.calibrate.Recalibration;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.evaluate.Evaluation;
import org.gemtrack.jobs.evaluate.TrackingScore;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.output.Json;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.plan.StoredCalibration;
import org.gemtrack.jobs.reconstruct.Reconstruction;
import org.gemtrack.jobs.simulate.ScenarioRuns;
import org.gemtrack.jobs.simulate.Simulation;
import org.gemtrack.jobs.study.Studies;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;

/** The commands, a method each. Those with many options of their own are classes. */
@Command(
        name = "gemtrack",
        description = "Turns detector hits into tracks and calibration constants.",
        mixinStandardHelpOptions = true,
        versionProvider = Commands.Version.class,
        scope = ScopeType.INHERIT,
        addMethodSubcommands = false,
        sortOptions = false,
        usageHelpWidth = 100,
        footer =
                "%nExample:%n  gemtrack reconstruct raw.parquet --align --output out%n%nEach command has its own --help.",
        synopsisSubcommandLabel = "COMMAND",
        abbreviateSynopsis = true)
final class Commands implements AutoCloseable {
    private static final int DEMO_EVENTS = 120_000;
    private static final long DEMO_SEED = 1;

    @Option(
            names = "--master",
            paramLabel = "URL",
            scope = ScopeType.INHERIT,
            order = 1,
            description = "Where Spark runs, unless spark-submit has said. Default: local[*].")
    private String master = "local[*]";

    private final Console console;
    private final Storage storage = new Storage();
    private @Nullable Engine engine;

    Commands(Console console) {
        this.console = console;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"gemtrack " + Resources.version()};
        }
    }

    /** Returns their parser. Left to itself, picocli would list them by name, and not as users need them. */
    CommandLine parser() {
        return new CommandLine(this)
                .addSubcommand(method("demo"))
                .addSubcommand(method("reconstruct"))
                .addSubcommand(method("align"))
                .addSubcommand(method("calibrate"))
                .addSubcommand(method("compare"))
                .addSubcommand(new SimulateCommand(this::session))
                .addSubcommand(method("evaluate"))
                .addSubcommand(new FitCommand(this::session))
                .addSubcommand(method("study"));
    }

    private static Method method(String name) {
        return CommandLine.getCommandMethods(Commands.class, name).get(0);
    }

    private Session session() {
        engine = engine == null ? new Engine(master) : engine;
        return new Session(console, storage, engine);
    }

    @Override
    public void close() {
        if (engine != null) {
            engine.close();
        }
    }

    /** The simulated events go into the output too, as {@code input/}, so that users can run on them again. */
    @Command(
            footer = "%nExample:%n  gemtrack demo",
            description =
                    "Simulates a raw test beam at three angles, aligns, reconstructs and calibrates it, and says what it found.")
    void demo(
            @Option(
                            names = "--output",
                            paramLabel = "DIR",
                            description = "The folder to write. Default: gemtrack-demo, which is replaced each time.")
                    @Nullable
                    String output,
            @Option(names = "--overwrite", description = "Replace an earlier output of gemtrack.") boolean overwrite)
            throws IOException {
        Session session = session();
        Settings settings = new SettingsSource().addBuiltIn("siw-ecal.conf").settings();
        try (var folder =
                new OutputFolder(output == null ? "gemtrack-demo" : output, overwrite || output == null, storage)) {
            console.progress(
                    "Simulating %,d events at %s degrees, in seven misplaced layers of silicon pads, with showers",
                    DEMO_EVENTS, SimulateCommand.ANGLES);
            List<ScenarioRuns.Run> runs =
                    ScenarioRuns.angleScan(ScenarioRuns.calorimeter(DEMO_SEED), SimulateCommand.ANGLES);
            new Simulation<>(new ScenarioRuns(runs, DEMO_EVENTS, DEMO_SEED), DEMO_EVENTS)
                    .write(session, folder, "input");
            console.progress("Reconstructing them with --align and the settings of conf/siw-ecal.conf");
            List<String> events = folder.parts("input").stream()
                    .map(part -> part.attempt().toString())
                    .toList();
            var input =
                    new Input(session.engine(), InputFiles.read(events, settings.input(), session), settings.input());
            Reconstruction.run(session, input, folder, settings, true);
        }
    }

    @Command(
            footer = "%nExample:%n  gemtrack reconstruct raw.parquet --align --output out",
            description = "Finds the tracks in events, and writes tables of tracks and MIP constants.")
    void reconstruct(
            @Mixin InputOptions inputs,
            @Mixin OutputOptions output,
            @Option(
                            names = "--align",
                            description = "First learn the detector from the input, as align does, and then use it.")
                    boolean align,
            @Option(
                            names = "--tables",
                            paramLabel = "LIST",
                            description = "Write these optional tables too: hits, crossings.")
                    @Nullable
                    String tables,
            @Option(
                            names = "--constants",
                            paramLabel = "DIR",
                            description =
                                    "An earlier calibration, or its text table. It gives each hit its energy in MIPs, in hits/.")
                    @Nullable
                    String constants,
            @Mixin SettingsOptions options)
            throws IOException {
        Session session = session();
        SettingsSource source = options.source(session, align);
        if (tables != null) {
            source.addValue("output.tables", tables, "--tables");
        }
        if (constants != null) {
            source.addValue("mip.constants", constants, "--constants");
            String others = source.settings().tables().contains(OptionalTable.CROSSINGS) ? ",crossings" : "";
            source.addValue("output.tables", "hits" + others, "--constants");
        }
        Settings settings = source.settings();
        inputs.run(session, settings, output, (input, folder) -> {
            // Only a job that aligns writes the detector's settings anew.
            if (!align) {
                folder.requireApart(options.files());
            }
            Reconstruction.run(session, input, folder, settings, align);
        });
    }

    @Command(
            footer = "%nExample:%n  gemtrack align raw.parquet --output learned",
            description = "Learns a layered detector and how it changes from raw runs, and writes it as settings.")
    void align(@Mixin InputOptions inputs, @Mixin OutputOptions output, @Mixin SettingsOptions options)
            throws IOException {
        Session session = session();
        Settings settings = options.source(session, true).settings();
        inputs.run(session, settings, output, (input, folder) -> {
            input.joinedWarning().ifPresent(warning -> console.progress("Warning: %s", warning));
            AlignmentJob.run(session, settings, input, folder);
        });
    }

    @Command(
            footer = "%nExample:%n  gemtrack calibrate run-1 run-2 --output constants",
            description = "Adds the spectra of finished outputs, fits them again, and joins their tables by run.")
    void calibrate(
            @Parameters(
                            paramLabel = "DIR",
                            arity = "1..*",
                            description = "An output of reconstruct or calibrate, or a glob of them.")
                    List<String> inputs,
            @Mixin OutputOptions output,
            @Option(names = "--replace", description = "Take a run that is in several outputs only from the last.")
                    boolean replace,
            @Mixin ConfigOptions config)
            throws IOException {
        var folders = new ArrayList<Path>();
        for (String input : inputs) {
            storage.matches(input).forEach(match -> folders.add(match.getPath()));
        }
        var job = new Recalibration(session(), folders);
        Settings settings = config.over(job.settings(), storage::settings).settings();
        try (OutputFolder folder = output.open(storage)) {
            folder.requireApart(folders);
            job.run(settings, replace, folder);
        }
    }

    @Command(
            footer = "%nExample:%n  gemtrack compare week-1 week-2 --output changes",
            description = "Shows how two calibrations differ, channel by channel.")
    void compare(
            @Parameters(
                            paramLabel = "BEFORE",
                            description =
                                    "An output of reconstruct or calibrate, or a text table such as its mip_table.txt.")
                    String before,
            @Parameters(paramLabel = "AFTER", description = "Another. The ratios are its values over the first's.")
                    String after,
            @Mixin OutputOptions output)
            throws IOException {
        var changes = new CalibrationComparison(
                StoredCalibration.read(storage, before), StoredCalibration.read(storage, after));
        try (OutputFolder folder = output.open(storage)) {
            changes.publish(folder, console);
        }
    }

    @Command(
            footer = "%nExample:%n  gemtrack evaluate simulated out",
            description = "Compares an output's tracks with the truth in its input.")
    void evaluate(
            @Parameters(
                            paramLabel = "INPUT",
                            description = "Parquet events with a list truth_track, as simulate writes.")
                    String input,
            @Parameters(paramLabel = "DIR", description = "What reconstruct made of them.") String output,
            @Option(names = "--json", description = "Print one JSON object.") boolean json,
            @Mixin SourceOptions source)
            throws IOException {
        Session session = session();
        TrackingScore score = Evaluation.run(
                session, source.read(List.of(input), InputSettings.usual(), session), storage.resolve(output));
        if (json) {
            console.result("%s", Json.write(score.values(), true));
        } else {
            score.print(console);
        }
    }

    @Command(
            footer = "%nExample:%n  gemtrack study --output studies",
            description = "Repeats the paper's studies with both methods, on simulated events.")
    void study(
            @Option(
                            names = "--fraction",
                            paramLabel = "F",
                            defaultValue = "1",
                            description = "The share of each study's events to simulate. Default: 1.")
                    double fraction,
            @Mixin OutputOptions output)
            throws IOException {
        if (!(fraction > 0 && fraction <= 100)) {
            throw new UserError("--fraction %s: expected a number above 0, up to 100", fraction);
        }
        try (OutputFolder folder = output.open(storage)) {
            new Studies(fraction).write(folder, console);
            console.result("Output: %s; start with its study.html", Storage.show(folder.path()));
        }
    }
}
