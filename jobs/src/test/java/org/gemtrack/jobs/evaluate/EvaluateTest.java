package org.gemtrack.jobs.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateTest {
    @TempDir
    Path dir;

    private static JsonNode evaluate(Path input, Path output) throws IOException {
        return new ObjectMapper()
                .readTree(run("evaluate --json", input, output).succeeded().out());
    }

    /** Event 0 is right. In event 1, two lines of 20 and 10 hits are labelled as one, and a third track is missing. */
    @Test
    void ratesAreThoseCountedByHand() throws IOException {
        Path input = write(dir.resolve("in.parquet"), """
                select 0 as event, range(20) as x, range(20) as y, [0 for i in range(20)] as truth_track union all
                select 1, range(20) || range(10) || [50], range(20) || [40 - i for i in range(10)] || [7], [0 for i in range(30)] || [1]
                """);
        JsonNode rates = evaluate(input, output(dir, "reconstruct", input, "--resolution 0.1 --min-hits 5"))
                .path("rates");
        assertThat(rates.findValuesAsText("true_tracks")).containsExactly("1", "2", "all");
        JsonNode all = rates.get(2);
        assertThat(Stream.of("perfect", "efficiency", "fakes", "duplicates")
                        .mapToDouble(name -> all.path(name).asDouble())
                        .toArray())
                .containsExactly(new double[] {50, 200 / 3.0, 100 / 3.0, 100 / 3.0}, within(1e-9));
    }

    @Test
    void simulatedTracksHavePullsOfUnitWidth() throws IOException {
        Path events = output(dir, "simulate lines --dimension 3 --events 500");
        JsonNode parameters = evaluate(events, output(dir, "reconstruct", events, "--resolution 0.2"))
                .path("parameters");
        assertThat(parameters.findValuesAsText("parameter"))
                .containsExactly("x", "y", "z", "theta", "phi", "dxdz", "dydz");
        assertThat(parameters.findValues("pull_width"))
                .allSatisfy(width -> assertThat(width.asDouble()).isCloseTo(1, within(0.1)));
    }

    @Test
    void anotherInputOrOneWithoutTruthIsRefused() {
        Path out = output(dir, "reconstruct", output(dir, "simulate lines --events 5"));
        run("evaluate", output(dir, "simulate lines --events 2"), out).refused("name the input that it came from");
        run("evaluate", write(dir.resolve("bare.parquet"), "select 1 as run, 1 as event"), out)
                .refused("truth_track");
    }
}
