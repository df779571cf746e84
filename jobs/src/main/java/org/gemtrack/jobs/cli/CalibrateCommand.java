package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.calibrate.Recalibration;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "calibrate",
        footer = "%nExample:%n  gemtrack calibrate run-1 run-2 --output constants",
        description = "Adds the spectra of finished outputs, fits them again, and joins their tables by run.")
final class CalibrateCommand extends SessionCommand {
    @Parameters(
            paramLabel = "DIR",
            arity = "1..*",
            description = "An output of reconstruct or calibrate, or a glob of them.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Option(names = "--replace", description = "Take a run that is in several outputs only from the last.")
    private boolean replace;

    @Mixin
    private ConfigOptions config = new ConfigOptions();

    @Override
    void run(Session session) throws IOException {
        Storage storage = session.storage();
        var folders = new ArrayList<Path>();
        for (String input : inputs) {
            storage.matches(input).forEach(match -> folders.add(match.getPath()));
        }
        var job = new Recalibration(session, folders);
        Settings settings = config.over(job.settings(), storage::settings).settings();
        try (OutputFolder folder = output.open(storage)) {
            folder.requireApart(folders);
            job.run(settings, replace, folder);
        }
    }
}
