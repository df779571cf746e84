package org.gemtrack.jobs.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import org.gemtrack.jobs.cli.Duck;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReconstructTest {
    private static final String FIT = "--resolution 0.1 --min-hits 3";

    @TempDir
    static Path dir;

    private static Path beam;
    private static Path result;

    @BeforeAll
    static void reconstructABeam() {
        beam = output(dir, "simulate pads --events 3000");
        result = output(dir, "reconstruct", beam, "--config", ECAL);
    }

    @Test
    void aKnownLineGivesItsHandComputedRow() {
        Path input = write(
                dir.resolve("line.parquet"),
                "select 7 as event, [0, 3, 50, 6, 9] as x, [0, 4, -20, 8, 12] as y, [0, 12, 5, 24, 36] as z");
        Path out = output(dir, "reconstruct", input, FIT);
        assertThat(rows(
                        "select event, status, reason, n_hits, n_tracks, n_noise, topology from %s",
                        table(out, "events")))
                .containsExactly("7|ok|null|5|1|1|null");
        assertThat(rows("select event, track, shape, n_hits, hit_index, ndf from %s", table(out, "tracks")))
                .containsExactly("7|0|line|4|[0, 1, 3, 4]|4");
        assertThat(rows(
                        "select round(columns(*), 6) from (select x, y, z, 13 * dx, 13 * dy, 13 * dz, end_z, tan(theta), tan(phi), dxdz, 12 * path_factor, p_value from %s)",
                        table(out, "tracks")))
                .containsExactly("4.5|6.0|18.0|3.0|4.0|12.0|36.0|0.416667|1.333333|0.25|13.0|1.0");
    }

    @Test
    void theBeamsAnglesComeBack() {
        assertThat(rows(
                        "select run, round(degrees(atan(median(dxdz)))) + 0 from %s group by run order by run",
                        table(result, "tracks")))
                .containsExactly("1|0.0", "2|30.0", "3|44.0");
        assertThat(number(
                        "select avg((n_tracks = truth_group)::int) from %s join %s using (run, event)",
                        table(result, "events"), table(beam, "events")))
                .isGreaterThan(0.98);
    }

    @Test
    void theManifestRecordsTheRun() throws IOException {
        JsonNode manifest = manifest(result);
        assertThat(manifest.path("format_version").asInt()).isEqualTo(3);
        assertThat(manifest.path("events").asInt()).isEqualTo(3000);
        assertThat(manifest.path("settings").path("fit.min-layers").asInt()).isEqualTo(4);
        assertThat(manifest.path("statuses").path("ok").asDouble())
                .isEqualTo(number("select count(*) from %s where status = 'ok'", table(result, "events")));
    }

    @Test
    void resultsDoNotDependOnHowTheInputIsCut() {
        String shuffled = "select *, event % 7 as share from " + table(beam, "events") + " order by hash(event)";
        Path many = write(dir.resolve("many"), shuffled, "format parquet, partition_by share");
        Duck.assertSame(output(dir, "reconstruct", many, "--config", ECAL), result, "events", "tracks");
    }

    @Test
    void oneRowGroupIsSharedAmongTheCores() {
        Path single = write(dir.resolve("single.parquet"), "from " + table(beam, "events"));
        Path out = output(dir, "reconstruct", single, "--config", ECAL);
        assertThat(rows(
                        "select count(*) from read_parquet(%s, filename = true) group by filename",
                        table(out, "events")))
                .hasSize(2)
                .allSatisfy(count -> assertThat(Integer.parseInt(count)).isBetween(1400, 1600));
        Duck.assertSame(out, result, "events", "tracks");
    }

    @Test
    void everyBadEventGetsItsRow() {
        Path input = write(dir.resolve("bad.parquet"), """
                from (values (1, null, [1.0]::double[]), (2, [1, 2], [1]), (3, [], []), (4, [1, 1, 1, 1], [2, 2, 2, 2]),
                             (5, range(11), range(11)), (6, [0, 'nan'::double, 10, null, 20, 30], [0, 1, 10, 1, 20, 'inf'::double]),
                             (null, [0, 10, 20], [0, 0, 0])) t(event, x, y)""");
        Path out = output(dir, "reconstruct", input, FIT, "--set input.max-hits=10");
        assertThat(rows(
                        "select event, status, reason, n_hits, n_tracks, n_skipped from %s order by 1",
                        table(out, "events")))
                .containsExactly(
                        "1|invalid|x is null|null|0|null",
                        "2|invalid|x has 2 values, but y has 1|2|0|null",
                        "3|empty|null|0|0|0",
                        "4|too_few_hits|null|4|0|0",
                        "5|too_large|11 hits are more than input.max-hits = 10|11|0|null",
                        "6|ok|null|6|1|3",
                        "null|ok|null|3|1|0");
        assertThat(rows("select hit_index, z, theta from %s where event = 6", table(out, "tracks")))
                .containsExactly("[0, 2, 4]|null|null");
    }

    @Test
    void anInputWithoutRowsGivesEmptyTables() {
        Path input = write(dir.resolve("none.parquet"), "from " + table(beam, "events") + " limit 0");
        assertThat(number(
                        "select count(*) from %s",
                        table(output(dir, "reconstruct", input, "--config", ECAL), "tracks")))
                .isZero();
    }

    @Test
    void aFaultyInputIsNamedWithItsColumns() {
        Path out = dir.resolve("never");
        run("reconstruct", dir.resolve("absent.parquet"), "--output", out).refused("absent.parquet does not exist");
        run("reconstruct", write(dir.resolve("a.parquet"), "select 1 as event, [1] as x, [2] as why"), "--output", out)
                .refused("a.parquet", "no column \"y\"", "input.columns.y", "why (list of int32)");
        run("reconstruct", write(dir.resolve("b.parquet"), "select 1 as event, ['1'] as x, [2] as y"), "--output", out)
                .refused("x (list of string) must be a list of numbers", "event (int32)");
        assertThat(dir).isDirectoryNotContaining("glob:**never*");
    }

    @Test
    void theRuleThatTurnsEveryTrackAwayIsNamed() {
        assertThat(run("reconstruct", beam, "--config", ECAL, "--set fit.min-layers=12 --output", dir.resolve("strict"))
                        .succeeded()
                        .out())
                .contains("fit.min-layers = 12 turns candidates away")
                .doesNotContain("fit.min-hits = ");
        assertThat(Gemtrack.withInput("x y\n0 0\n1 1\n2 2\n3 3\n4 4\n", "fit --resolution 0.1 --min-hits 6")
                        .succeeded()
                        .err())
                .contains("fit.min-hits = 6 turns");
    }

    @Test
    void tracksHaveTheirSignificanceAndTheJobSaysWhenItIsNotTested() {
        assertThat(number("select median(significance) from %s where n_hits = 7", table(result, "tracks")))
                .isBetween(10.0, 20.0);
        assertThat(run("reconstruct", beam, "--config", ECAL, "--set fit.penalty=-1 --output", dir.resolve("lax"))
                        .succeeded()
                        .err())
                .contains("test of significance is off");
    }

    @Test
    void theDemoSaysWhatItFoundAndWhere() {
        Path out = dir.resolve("demo");
        assertThat(run("demo --output", out).succeeded().out()).contains("tracks", "corrected MIP", out.toString());
        assertThat(number(
                        "select degrees(acos(1 / weighted_avg(path_factor, entries))) from %s where run = 3",
                        table(out, "mip_angles")))
                .isCloseTo(43.6, within(0.1));
        assertThat(number("select count(*) from %s", table(out, "events")))
                .isEqualTo(number("select count(*) from %s", table(out, "input")));
    }

    @Test
    void aSeedGivesTheSameEventsEveryTime() {
        Duck.assertSame(output(dir, "simulate pads --events 3000"), beam, "events");
        run("simulate nothing --output", dir.resolve("x")).refused("pads, lines");
    }

    @Test
    void theColumnsOfTracksCanBeChosenAndEachStepIsTimed() throws IOException {
        Path input = write(dir.resolve("chosen.parquet"), "select 7 as event, range(9) as x, range(9) as y");
        Path out = output(dir, "reconstruct", input, "--set output.track-columns=DYDX,n_hits");

        assertThat(rows("select event, track, n_hits, round(dydx, 6) from %s", table(out, "tracks")))
                .containsExactly("7|0|9|1.0");
        assertThat(rows("select column_name from (describe from %s)", table(out, "tracks")))
                .containsExactly("event", "track", "n_hits", "dydx");
        assertThat(manifest(out).path("step_seconds").fieldNames())
                .toIterable()
                .containsExactly("preparing", "reading", "tracking", "writing", "measuring", "calibrating");
        run("reconstruct", input, "--set output.track-columns=thetta --output", dir.resolve("x"))
                .refused("did you mean \"theta\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"demo", "reconstruct", "align", "calibrate", "compare", "simulate", "evaluate", "fit", "study"})
    void eachCommandsHelpHasAnExample(String command) {
        assertThat(run(command, "--help").succeeded().out()).contains("Example:", "  gemtrack " + command);
    }
}
