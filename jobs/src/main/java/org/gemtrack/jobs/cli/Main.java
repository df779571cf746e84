package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.text.Lines;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** The command line. Its exit status is 0 when done, 2 for a fault in the user's arguments, settings or files, or else 1. */
public final class Main {
    private static final int USERS_FAULT = 2, OTHER_FAULT = 1;

    private Main() {}

    public static void main(String[] arguments) {
        var console = new Console(System.in, System.out, System.err);
        int status;
        try {
            status = run(console, arguments);
        } catch (OutOfMemoryError e) {
            status = report(console, e);
        }
        // YARN takes any call to exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }

    static int run(Console console, String... arguments) {
        try (var commands = new Commands(console)) {
            return commands.parser()
                    .setExpandAtFiles(false)
                    .setCaseInsensitiveEnumValuesAllowed(true)
                    .setOut(new PrintWriter(console.out(), true, StandardCharsets.UTF_8))
                    .setParameterExceptionHandler((error, unused) -> misuse(console, error))
                    .setExecutionExceptionHandler((error, command, parsed) -> report(console, error))
                    .execute(arguments);
        }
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
        return USERS_FAULT;
    }

    /** Tells why a command failed, and returns the exit status. Spark wraps what a task throws, so the causes count too. */
    private static int report(Console console, Throwable failure) {
        UserError mistake = ExceptionUtils.throwableOfType(failure, UserError.class);
        if (mistake != null) {
            String message = String.valueOf(mistake.getMessage());
            console.progress("gemtrack: %s", message);
            if (message.indexOf(Lines.UNDECODED) >= 0 && !message.contains("UTF-8")) {
                console.progress("Some of that text is not UTF-8; save its file as UTF-8.");
            }
            return USERS_FAULT;
        }
        Throwable root = ExceptionUtils.getRootCause(failure);
        console.progress("gemtrack failed, and left any earlier output as it was: %s", root);
        if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
            console.progress(
                    "Each core holds its largest event, and a row group of the input. Give Java more memory, with GEMTRACK_JAVA_OPTS=-Xmx8g or spark-submit's --driver-memory and --executor-memory, or pass over the largest events with --set input.max-hits=100000.");
        } else if (!(root instanceof IOException)) {
            failure.printStackTrace(console.err());
        }
        return OTHER_FAULT;
    }
}
