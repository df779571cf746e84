package org.gemtrack.jobs.input;

import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;

/** A file that cannot be read as what it claims to be. */
public final class BadFile extends UserError {
    private static final long serialVersionUID = 1;

    private final Path path;

    BadFile(Path path, String problem) {
        super("%s: %s", Storage.show(path), problem);
        this.path = path;
    }

    public Path path() {
        return path;
    }
}
