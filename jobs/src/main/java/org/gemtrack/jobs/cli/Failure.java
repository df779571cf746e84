package org.gemtrack.jobs.cli;

import java.io.IOException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.text.Lines;

/** Tells a user why a command failed. */
final class Failure {
    static final int USER = 2;
    private static final int OTHER = 1;

    private Failure() {}

    /** Returns the exit status. Spark wraps what a task throws, so the causes count too. */
    static int report(Console console, Throwable failure) {
        UserError mistake = ExceptionUtils.throwableOfType(failure, UserError.class);
        if (mistake != null) {
            String message = String.valueOf(mistake.getMessage());
            console.progress("gemtrack: %s", message);
            if (message.indexOf(Lines.UNDECODED) >= 0 && !message.contains("UTF-8")) {
                console.progress("Some of that text is not UTF-8; save its file as UTF-8.");
            }
            return USER;
        }
        Throwable root = ExceptionUtils.getRootCause(failure);
        console.progress("gemtrack failed, and left any earlier output as it was: %s", root);
        if (ExceptionUtils.indexOfType(failure, OutOfMemoryError.class) >= 0) {
            console.progress(
                    "Each core holds its largest event, and a row group of the input. Give Java more memory, with GEMTRACK_JAVA_OPTS=-Xmx8g or spark-submit's --driver-memory and --executor-memory, or pass over the largest events with --set input.max-hits=100000.");
        } else if (!(root instanceof IOException)) {
            failure.printStackTrace(console.err());
        }
        return OTHER;
    }
}
