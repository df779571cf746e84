package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.gemtrack.jobs.align.AlignmentJob;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "align",
        footer = "%nExample:%n  gemtrack align raw.parquet --output learned",
        description = "Learns a layered detector from a sample of a raw run, and writes it as settings.")
final class AlignCommand implements Callable<Integer> {
    @Mixin
    private InputOptions inputs = new InputOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Mixin
    private SparkOptions spark = new SparkOptions();

    private final Console console;

    AlignCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        try (Session session = spark.session(console)) {
            Settings settings = options.source(session.storage()::text).settings();
            inputs.run(session, settings, output, (input, folder) -> {
                input.deselected();
                input.joinedWarning().ifPresent(warning -> console.progress("Warning: %s", warning));
                new AlignmentJob(session, settings, input).run(folder);
            });
        }
        return 0;
    }
}
