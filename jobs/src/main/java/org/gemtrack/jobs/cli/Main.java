package org.gemtrack.jobs.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.gemtrack.jobs.config.Resources;
import org.gemtrack.jobs.engine.Console;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Its exit status is 0 when done, 2 for a fault in the user's arguments, settings or files, or else 1. */
@Command(
        name = "gemtrack",
        description = "Turns detector hits into tracks and calibration constants.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpWidth = 100,
        footer =
                "%nExample:%n  gemtrack reconstruct raw.parquet --align --output out%n%nEach command has its own --help.",
        synopsisSubcommandLabel = "COMMAND",
        abbreviateSynopsis = true)
public final class Main {
    final Console console;

    private Main(Console console) {
        this.console = console;
    }

    static final class Version implements IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {"gemtrack " + Resources.version()};
        }
    }

    public static void main(String[] arguments) {
        var console = new Console(System.in, System.out, System.err);
        int status;
        try {
            status = run(console, arguments);
        } catch (OutOfMemoryError e) {
            status = Failure.report(console, e);
        }
        // YARN takes any call to exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    static int run(Console console, String... arguments) {
        return new CommandLine(new Main(console))
                .addSubcommand(new DemoCommand())
                .addSubcommand(new ReconstructCommand())
                .addSubcommand(new AlignCommand())
                .addSubcommand(new CalibrateCommand())
                .addSubcommand(new CompareCommand())
                .addSubcommand(new SimulateCommand())
                .addSubcommand(new EvaluateCommand())
                .addSubcommand(new FitCommand())
                .addSubcommand(new StudyCommand(console))
                .setExpandAtFiles(false)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
                .setParameterExceptionHandler((error, unused) -> misuse(console, error))
                .setExecutionExceptionHandler((error, command, parsed) -> Failure.report(console, error))
                .execute(arguments);
    }

    private static int misuse(Console console, ParameterException error) {
        CommandLine command = error.getCommandLine();
        console.progress("gemtrack: %s", String.valueOf(error.getMessage()));
        if (error instanceof UnmatchedArgumentException unmatched
                && !unmatched.getSuggestions().isEmpty()) {
            console.progress("Did you mean %s?", String.join(" or ", unmatched.getSuggestions()));
        }
        if (command.getParent() == null) {
            console.progress(
                    "The commands are %s.",
                    String.join(", ", command.getSubcommands().keySet()));
        }
        console.progress("See %s --help", command.getCommandSpec().qualifiedName());
        return Failure.USER;
    }
}
