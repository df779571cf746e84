package org.gemtrack.jobs.input;

import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.text.TextError;

/** A file that cannot be read as what it claims to be. */
public final class BadFile extends UserError {
    private static final long serialVersionUID = 1;

    private final Path path;

    BadFile(Path path, String problem) {
        super("%s: %s", Storage.show(path), problem);
        this.path = path;
    }

    BadFile(Path path, TextError line) {
        super("%s", String.valueOf(line.getMessage()));
        this.path = path;
    }

    public Path path() {
        return path;
    }

    /** Finds one among the causes of a failure, which Spark wraps. */
    public static Optional<BadFile> behind(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .filter(BadFile.class::isInstance)
                .map(BadFile.class::cast)
                .findFirst();
    }
}
