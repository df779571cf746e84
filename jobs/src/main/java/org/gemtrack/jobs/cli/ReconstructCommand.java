package org.gemtrack.jobs.cli;

import java.io.IOException;
import org.gemtrack.jobs.config.OptionalTable;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.reconstruct.Reconstruction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "reconstruct",
        footer = "%nExample:%n  gemtrack reconstruct raw.parquet --align --output out",
        description = "Finds the tracks in events, and writes tables of tracks and MIP constants.")
final class ReconstructCommand extends SessionCommand {
    @Mixin
    private InputOptions inputs = new InputOptions();

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Option(names = "--align", description = "First learn the detector from the input, as align does, and then use it.")
    private boolean align;

    @Option(names = "--tables", paramLabel = "LIST", description = "Write these optional tables too: hits, crossings.")
    private @Nullable String tables;

    @Option(
            names = "--constants",
            paramLabel = "DIR",
            description = "An earlier calibration, or its text table. It gives each hit its energy in MIPs, in hits/.")
    private @Nullable String constants;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Override
    void run(Session session) throws IOException {
        SettingsSource source = options.source(session, align);
        if (tables != null) {
            source.addValue("output.tables", tables, "--tables");
        }
        if (constants != null) {
            source.addValue("mip.constants", constants, "--constants");
            String others = source.settings().tables().contains(OptionalTable.CROSSINGS) ? ",crossings" : "";
            source.addValue("output.tables", "hits" + others, "--constants");
        }
        Settings settings = source.settings();
        inputs.run(session, settings, output, (input, folder) -> {
            // Only a job that aligns writes the detector's settings anew.
            if (!align) {
                folder.requireApart(options.files());
            }
            Reconstruction.run(session, input, folder, settings, align);
        });
    }
}
