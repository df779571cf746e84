package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.InputSources;
import org.gemtrack.jobs.input.files.BadFile;
import org.gemtrack.jobs.input.files.FileListing;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.output.OutputFolder;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options that say what a command reads. */
final class InputOptions {
    @Parameters(paramLabel = "INPUT", arity = "0..*", description = "A file, folder or glob, at any Hadoop URI.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private SourceOptions source = new SourceOptions();

    @Option(
            names = "--skip-bad-files",
            description = "Go on without files that cannot be read, and list them in the manifest.")
    private boolean skipBadFiles;

    /** What a command does with its input. */
    interface Job {
        void run(Input input, OutputFolder output) throws IOException;
    }

    void run(Session session, Settings settings, OutputOptions output, Job job) throws IOException {
        source.check(inputs, session.storage());
        if (source.isGiven() && skipBadFiles) {
            throw new UserError(
                    "--skip-bad-files is for plain Parquet and text files, and not for --format or --table");
        }
        // Damage inside a file shows only as it is read. Starting again keeps every part of that file out of the sums.
        for (InputFiles files = null; ; ) {
            try (OutputFolder folder = output.open(session.storage())) {
                files = files == null && !source.isGiven() ? choose(session, settings) : files;
                InputSources origin =
                        files == null ? source.read(inputs, session) : files.origin(session, settings.input());
                folder.requireApart(origin.paths());
                job.run(new Input(session.engine(), origin, settings.input()), folder);
                return;
            } catch (Exception failure) {
                BadFile bad = files == null ? null : files.behind(failure).orElse(null);
                if (bad == null || files == null) {
                    throw failure;
                } else if (!skipBadFiles) {
                    throw bad;
                }
                session.console().progress("%s%nStarting again without that file", String.valueOf(bad.getMessage()));
                files = files.without(bad);
            }
        }
    }

    private InputFiles choose(Session session, Settings settings) throws IOException {
        FileListing choice = FileListing.of(inputs, session);
        if (!choice.ignored().isEmpty()) {
            session.console()
                    .progress(
                            "Passing over %d files that are not named as data, such as %s",
                            choice.ignored().size(),
                            Storage.show(choice.ignored().get(0)));
        }
        return InputFiles.of(choice, settings.input(), session, skipBadFiles);
    }
}
