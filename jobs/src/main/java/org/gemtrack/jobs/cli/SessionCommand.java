package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

/** A command that works in a session, which is closed after it. */
abstract class SessionCommand implements Callable<Integer> {
    @Option(
            names = "--master",
            paramLabel = "URL",
            order = 1,
            description = "Where Spark runs, unless spark-submit has said. Default: local[*].")
    private String master = "local[*]";

    @ParentCommand
    private @Nullable Main main;

    abstract void run(Session session) throws IOException;

    @Override
    public final Integer call() throws IOException {
        try (var session = new Session(Objects.requireNonNull(main).console, new Storage(), new Engine(master))) {
            run(session);
        }
        return 0;
    }
}
