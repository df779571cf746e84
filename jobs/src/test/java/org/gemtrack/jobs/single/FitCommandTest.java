package org.gemtrack.jobs.single;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;
import static org.gemtrack.jobs.cli.Gemtrack.withInput;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
    @TempDir
    Path dir;

    private static String points(IntFunction<String> line) {
        return IntStream.range(0, 12).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
    }

    private static JsonNode json(Gemtrack fit) throws IOException {
        return new ObjectMapper().readTree(fit.succeeded().out());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"''|' '", "''|', '", "'# x y'|'\t'", "a,b|,", "X;Y|;"})
    void pointsAreReadHoweverTheyAreSeparated(String header, String separator) throws IOException {
        JsonNode tracks = json(withInput(
                        header + "\n" + points(i -> i + separator + 2 * i + (i == 5 ? "\n\n# more" : "")),
                        "fit --json"))
                .path("tracks");
        assertThat(tracks).hasSize(1);
        assertThat(tracks.get(0).path("n_hits").asInt()).isEqualTo(12);
        assertThat(tracks.get(0).path("dydx").asDouble()).isCloseTo(2, within(1e-9));
    }

    @Test
    void pointsMayHaveAnyDimension() throws IOException {
        JsonNode track = json(withInput("x y z w\n" + points(i -> i + " " + i + " " + i + " " + -i), "fit - --json"))
                .path("tracks")
                .get(0);
        assertThat(track.path("dx4").asDouble()).isCloseTo(-0.5, within(1e-9));
    }

    @Test
    void pointsOnOneAxisAreClusters() throws IOException {
        String values = points(i -> (3 + 0.1 * i) + "\n" + (20 + 0.1 * i));
        withInput(values, "fit").refused("1D", "--shapes ellipsoid --method paper");
        JsonNode tracks = json(withInput(
                        values, "fit --json --shapes ellipsoid --method paper --plot", dir.resolve("1.html")))
                .path("tracks");
        assertThat(tracks.findValues("x").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {3.55, 20.55}, within(1e-9));
    }

    @Test
    void aLoneHelixNeedsNoFieldDirection() throws IOException {
        String aboutY = points(i -> 5 * Math.cos(i) + " " + 2 * i + " " + 5 * Math.sin(i));
        String auto = "--shapes helix --set field.direction=auto";
        JsonNode helix =
                json(withInput(aboutY, "fit --json", auto)).path("tracks").get(0);
        assertThat(helix.path("radius").asDouble()).isCloseTo(5, within(1e-5));
        assertThat(helix.path("pitch").asDouble()).isCloseTo(4 * Math.PI, within(1e-5));
        withInput("0 0 0\n1 1 1", "fit", auto).refused("five or more hits");
        run("reconstruct", output(dir, "simulate helices --events 2"), auto, "--output", dir.resolve("never"))
                .refused("give the direction");
    }

    @Test
    void aColumnThatIsNoAxisIsNamedAndCanBeChosen() throws IOException {
        String text = "x y q\n" + points(i -> i + " " + i + " " + 3 * i);
        assertThat(withInput(text, "fit").succeeded().err()).contains("Not read: q");
        assertThat(json(withInput(text, "fit --json --columns x,3"))
                        .path("tracks")
                        .get(0)
                        .path("dydx")
                        .asDouble())
                .isCloseTo(3, within(1e-9));
    }

    @Test
    void theTableIsInDegrees() {
        assertThat(withInput(points(i -> i + " " + i), "fit").succeeded().out())
                .contains("status ok, hits 12, tracks 1", "phi/deg")
                .containsPattern(" 45 ");
    }

    @Test
    void aGivenNumberOfTracksIsFitted() throws IOException {
        String three = points(i -> i + " " + i + "\n" + i + " " + (40 - i) + "\n" + (30 + i) + " " + 3 * i);
        assertThat(json(withInput(three, "fit --json")).path("tracks")).hasSize(3);
        assertThat(json(withInput(three, "fit --json --tracks 2")).path("tracks"))
                .hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"4 four", "4", "4 4 4", "#DIV/0! 4"})
    void aLineThatIsNotAPointIsNamed(String line) {
        withInput(points(i -> i == 4 ? line : i + " " + i), "fit").refused("standard input:5:");
    }

    @Test
    void severalEventsNeedAChoice() {
        withInput("event x y\n" + points(i -> i / 6 + " " + i + " " + i), "fit").refused("--event event=0");
    }

    @Test
    void anEventHasTheTracksThatTheJobGivesIt() throws IOException {
        Path events = output(dir, "simulate lines --events 40 --tracks 3");
        JsonNode tracks =
                json(run("fit", events, "--event run=1,event=17 --json")).path("tracks");
        assertThat(tracks.findValuesAsText("chi2").stream().map(Double::valueOf))
                .hasSize(3)
                .isEqualTo(rows(
                                "select chi2 from %s where event = 17 order by track",
                                table(output(dir, "reconstruct", events), "tracks"))
                        .stream()
                        .map(Double::valueOf)
                        .toList());
        run("fit", events, "--event 99").refused("has no event 99", "run=1,event=0");
    }
}
