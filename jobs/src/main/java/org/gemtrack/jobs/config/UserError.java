package org.gemtrack.jobs.config;

import com.google.errorprone.annotations.FormatMethod;
import java.util.Locale;

/** The user's arguments, settings or files are wrong. The message names the fault and its remedy. */
public class UserError extends RuntimeException {

    @FormatMethod
    public UserError(String format, Object... arguments) {
        super(String.format(Locale.ROOT, format, arguments));
    }
}
