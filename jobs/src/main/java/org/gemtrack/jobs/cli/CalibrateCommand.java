package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.gemtrack.jobs.calibrate.Recalibration;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "calibrate",
        footer = "%nExample:%n  gemtrack calibrate run-1 run-2 --output constants",
        description = "Adds the spectra of finished outputs, and fits them again.")
final class CalibrateCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "DIR",
            arity = "1..*",
            description = "An output of reconstruct or calibrate, or a glob of them.")
    private List<String> inputs = new ArrayList<>();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private ConfigOptions config = new ConfigOptions();

    @Mixin
    private SparkOptions spark = new SparkOptions();

    private final Console console;

    CalibrateCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        try (Session session = spark.session(console)) {
            Storage storage = session.storage();
            var folders = new ArrayList<Path>();
            for (String input : inputs) {
                storage.matches(input).forEach(match -> folders.add(match.getPath()));
            }
            var job = new Recalibration(session, folders);
            Settings settings = config.over(job.settings(), storage::text).settings();
            try (OutputFolder folder = output.open(storage)) {
                folder.requireApart(folders);
                job.run(settings, folder);
            }
        }
        return 0;
    }
}
