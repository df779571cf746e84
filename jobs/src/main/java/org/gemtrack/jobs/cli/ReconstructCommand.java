package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.BadFile;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.InputFiles;
import org.gemtrack.jobs.input.Listing;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.reconstruct.Reconstruction;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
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

    @Option(
            names = "--skip-bad-files",
            description = "Go on without files that cannot be read, and list them in the manifest.")
    private boolean skipBadFiles;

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
            if (!listing.ignored().isEmpty()) {
                console.progress(
                        "Passing over %d files that are not named as data, such as %s",
                        listing.ignored().size(), Storage.show(listing.ignored().get(0)));
            }
            try (OutputFolder folder = output.open(session.storage(), listing.paths())) {
                reconstruct(
                        session,
                        settings,
                        InputFiles.of(listing, settings.input(), session.storage(), skipBadFiles),
                        folder);
            }
        }
        return 0;
    }

    /** Damage inside a file shows only as it is read. Starting again keeps every part of that file out of the sums. */
    private void reconstruct(Session session, Settings settings, InputFiles files, OutputFolder folder)
            throws IOException {
        try {
            new Reconstruction(session, settings, new Input(session, files, settings.input()), folder).run();
        } catch (Exception failure) {
            Optional<BadFile> bad = BadFile.behind(failure).filter(unused -> skipBadFiles);
            if (bad.isEmpty()) {
                throw failure;
            }
            console.progress(
                    "%s%nStarting again without that file",
                    String.valueOf(bad.get().getMessage()));
            reconstruct(session, settings, files.without(bad.get()), folder);
        }
    }
}
