package org.gemtrack.jobs.text;

import org.gemtrack.jobs.config.UserError;

/** A line of a text file that cannot be read. */
public final class TextError extends UserError {

    TextError(String file, long line, String problem) {
        super("%s:%d: %s", file, line, problem);
    }
}
