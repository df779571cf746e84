package org.gemtrack.jobs.cli;

import java.io.IOException;
import org.gemtrack.jobs.align.AlignmentJob;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.engine.Session;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "align",
        footer = "%nExample:%n  gemtrack align raw.parquet --output learned",
        description = "Learns a layered detector and how it changes from raw runs, and writes it as settings.")
final class AlignCommand extends SessionCommand {
    @Mixin
    private InputOptions inputs = new InputOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Override
    void run(Session session) throws IOException {
        Settings settings = options.source(session, true).settings();
        inputs.run(session, settings, output, (input, folder) -> {
            input.joinedWarning().ifPresent(warning -> session.console().progress("Warning: %s", warning));
            AlignmentJob.run(session, settings, input, folder);
        });
    }
}
