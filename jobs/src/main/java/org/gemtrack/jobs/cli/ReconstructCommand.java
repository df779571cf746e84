package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Listing;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.reconstruct.Reconstruction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "reconstruct",
        description = "Finds the tracks in events, and writes tables of tracks and MIP constants.")
final class ReconstructCommand implements Callable<Integer> {
    @Parameters(paramLabel = "INPUT", arity = "1..*", description = "A file, folder or glob, at any Hadoop URI.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Mixin
    private SparkOptions spark = new SparkOptions();

    private final Console console;

    ReconstructCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        try (Session session = spark.session(console)) {
            Settings settings = options.settings(session.storage()::text);
            Listing listing = Listing.of(inputs, session.storage());
            try (OutputFolder folder = output.open(session.storage(), listing.paths())) {
                new Reconstruction(session, settings, new Input(listing, settings.input(), session.storage()), folder)
                        .run();
            }
        }
        return 0;
    }
}
