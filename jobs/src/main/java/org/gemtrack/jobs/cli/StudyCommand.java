package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.jobs.engine.Console;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.output.OutputFolder;
import org.gemtrack.jobs.study.Studies;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "study",
        footer = "%nExample:%n  gemtrack study --output studies",
        description = "Repeats the paper's studies with both methods, on simulated events.")
final class StudyCommand implements Callable<Integer> {
    @Option(
            names = "--fraction",
            paramLabel = "F",
            description = "The share of each study's events to simulate. Default: 1.")
    private double fraction = 1;

    @Mixin
    private OutputOptions output = new OutputOptions();

    private final Console console;

    StudyCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() throws IOException {
        if (!(fraction > 0 && fraction <= 100)) {
            throw new UserError("--fraction %s: expected a number above 0, up to 100", fraction);
        }
        try (OutputFolder folder = output.open(new Storage())) {
            new Studies(fraction).write(folder, console);
            console.result("Output: %s; start with its study.html", Storage.show(folder.path()));
        }
        return 0;
    }
}
