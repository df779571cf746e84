package org.gemtrack.jobs.cli;

import java.io.IOException;
import org.gemtrack.jobs.calibrate.Changes;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.plan.StoredCalibration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "compare",
        footer = "%nExample:%n  gemtrack compare week-1 week-2 --output changes",
        description = "Shows how two calibrations differ, channel by channel.")
final class CompareCommand extends SessionCommand {
    @Parameters(
            index = "0",
            paramLabel = "BEFORE",
            description = "An output of reconstruct or calibrate, or a text table such as its mip_table.txt.")
    private String before = "";

    @Parameters(index = "1", paramLabel = "AFTER", description = "Another. The ratios are its values over the first's.")
    private String after = "";

    @Mixin
    private OutputOptions output = new OutputOptions();

    @Override
    void run(Session session) throws IOException {
        Storage storage = session.storage();
        var changes = new Changes(StoredCalibration.read(storage, before), StoredCalibration.read(storage, after));
        try (OutputFolder folder = output.open(storage)) {
            changes.publish(folder, session.console());
        }
    }
}
