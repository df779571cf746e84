package org.gemtrack.jobs.cli;

import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Engine;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import picocli.CommandLine.Option;

/** The option that says where Spark runs. */
final class SparkOptions {
    @Option(
            names = "--master",
            paramLabel = "URL",
            description = "Where Spark runs, unless spark-submit has said. Default: local[*].")
    private String master = "local[*]";

    Session session(Console console) {
        return new Session(console, new Storage(), new Engine(master));
    }
}
