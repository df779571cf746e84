package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.BadFile;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.InputFiles;
import org.gemtrack.jobs.input.Listing;
import org.gemtrack.jobs.output.OutputFolder;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what a command reads. */
final class InputOptions {
    @Parameters(paramLabel = "INPUT", arity = "1..*", description = "A file, folder or glob, at any Hadoop URI.")
    private List<String> inputs = new ArrayList<>();

    @Option(
            names = "--skip-bad-files",
            description = "Go on without files that cannot be read, and list them in the manifest.")
    private boolean skipBadFiles;

    /** What a command does with its input. */
    interface Job {
        void run(Input input, OutputFolder output) throws IOException;
    }

    void run(Session session, Settings settings, OutputOptions output, Job job) throws IOException {
        Listing listing = Listing.of(inputs, session.storage());
        if (!listing.ignored().isEmpty()) {
            session.console()
                    .progress(
                            "Passing over %d files that are not named as data, such as %s",
                            listing.ignored().size(),
                            Storage.show(listing.ignored().get(0)));
        }
        // Damage inside a file shows only as it is read. Starting again keeps every part of that file out of the sums.
        for (InputFiles files = null; ; ) {
            try (OutputFolder folder = output.open(session.storage(), listing.paths())) {
                files = files == null
                        ? InputFiles.of(listing, settings.input(), session.storage(), skipBadFiles)
                        : files;
                job.run(new Input(session, files, settings.input()), folder);
                return;
            } catch (Exception failure) {
                Optional<BadFile> bad = BadFile.behind(failure).filter(unused -> skipBadFiles);
                if (bad.isEmpty() || files == null) {
                    throw failure;
                }
                session.console()
                        .progress(
                                "%s%nStarting again without that file",
                                String.valueOf(bad.get().getMessage()));
                files = files.without(bad.get());
            }
        }
    }
}
