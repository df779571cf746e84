package org.gemtrack.jobs.engine;

import com.google.errorprone.annotations.FormatMethod;
import java.io.InputStream;
import java.io.PrintStream;
import java.util.Locale;

/** The streams of a command: results go to standard output, and progress to standard error. */
public record Console(InputStream in, PrintStream out, PrintStream err) {
    @FormatMethod
    public void result(String format, Object... arguments) {
        out.println(String.format(Locale.ROOT, format, arguments));
    }

    @FormatMethod
    public void progress(String format, Object... arguments) {
        err.println(String.format(Locale.ROOT, format, arguments));
    }
}
