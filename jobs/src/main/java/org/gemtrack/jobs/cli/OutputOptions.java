package org.gemtrack.jobs.cli;

import java.io.IOException;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.OutputFolder;
import picocli.CommandLine.Option;

/** The options that say where a command writes. */
final class OutputOptions {
    @Option(
            names = "--output",
            paramLabel = "DIR",
            required = true,
            description = "The folder to write, at any Hadoop URI.")
    private String output = "";

    @Option(names = "--overwrite", description = "Replace an earlier output of gemtrack.")
    private boolean overwrite;

    OutputFolder open(Storage storage) throws IOException {
        return new OutputFolder(output, overwrite, storage);
    }
}
