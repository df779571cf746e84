package org.gemtrack.jobs.cli;

import java.io.IOException;
import java.util.List;
import org.gemtrack.jobs.config.InputSettings;
import org.gemtrack.jobs.engine.Session;
import org.gemtrack.jobs.evaluate.Evaluation;
import org.gemtrack.jobs.evaluate.Score;
import org.gemtrack.jobs.output.Json;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "evaluate",
        footer = "%nExample:%n  gemtrack evaluate simulated out",
        description = "Compares an output's tracks with the truth in its input.")
final class EvaluateCommand extends SessionCommand {
    @Parameters(
            index = "0",
            paramLabel = "INPUT",
            description = "Parquet events with a list truth_track, as simulate writes.")
    private String input = "";

    @Parameters(index = "1", paramLabel = "DIR", description = "What reconstruct made of them.")
    private String output = "";

    @Option(names = "--json", description = "Print one JSON object.")
    private boolean json;

    @Mixin
    private SourceOptions source = new SourceOptions();

    @Override
    void run(Session session) throws IOException {
        Score score = Evaluation.run(
                session,
                source.read(List.of(input), InputSettings.usual(), session),
                session.storage().resolve(output));
        if (json) {
            session.console().result("%s", Json.write(score.values(), true));
        } else {
            score.print(session.console());
        }
    }
}
