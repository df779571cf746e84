package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.List;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.files.InputFiles;
import org.gemtrack.jobs.output.Destination;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.reconstruct.Reconstruction;
import org.gemtrack.jobs.simulate.ScenarioRuns;
import org.gemtrack.jobs.simulate.Simulation;
import org.gemtrack.sim.PadBeam;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "demo",
        footer = "%nExample:%n  gemtrack demo",
        description =
                "Simulates a raw test beam at three angles, aligns, reconstructs and calibrates it, and says what it found.")
final class DemoCommand extends SessionCommand {
    static final List<Double> ANGLES = List.of(0.0, 30.0, 43.6);

    private static final int EVENTS = 120_000;
    private static final long SEED = 1;

    @Option(
            names = "--output",
            paramLabel = "DIR",
            description = "The folder to write. Default: gemtrack-demo, which is replaced each time.")
    private @Nullable String output;

    @Option(names = "--overwrite", description = "Replace an earlier output of gemtrack.")
    private boolean overwrite;

    /** The simulated events go into the output too, as {@code input/}, so that users can run on them again. */
    @Override
    void run(Session session) throws IOException {
        Settings settings = new SettingsSource().addBuiltIn("siw-ecal.conf").settings();
        Storage storage = session.storage();
        var destination =
                Destination.of(output == null ? "gemtrack-demo" : output, overwrite || output == null, storage);
        try (var folder = new OutputFolder(destination, storage)) {
            session.console()
                    .progress(
                            "Simulating %,d events at %s degrees, in seven misplaced layers of silicon pads, with showers",
                            EVENTS, ANGLES);
            PadBeam beam = ScenarioRuns.calorimeter(SEED);
            new Simulation<>(new ScenarioRuns(ScenarioRuns.angleScan(beam, ANGLES), EVENTS, SEED), EVENTS)
                    .write(session, folder, "input");
            session.console().progress("Reconstructing them with --align and the settings of conf/siw-ecal.conf");
            List<String> events = folder.parts("input").stream()
                    .map(part -> part.attempt().toString())
                    .toList();
            var input =
                    new Input(session.engine(), InputFiles.read(events, settings.input(), session), settings.input());
            Reconstruction.run(session, input, folder, settings, true);
        }
    }
}
