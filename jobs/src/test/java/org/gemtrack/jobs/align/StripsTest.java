package org.gemtrack.jobs.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StripsTest {
    @TempDir
    static Path dir;

    private static Path strips, learned;

    @BeforeAll
    static void learnATelescope() {
        strips = output(dir, "simulate strips --events 2500");
        learned = output(dir, "reconstruct", strips, "--align --tables hits,crossings");
    }

    /** Returns a file with a row for each hit. */
    private static Path hits(String columns, String condition) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "select " + columns + " from (select event, unnest(columns(['layer', 'x', 'y', 'z', 'energy'])) from "
                        + table(strips, "events") + ") where " + condition);
    }

    @Test
    void eachSideGetsItsEfficiencyAndItsMipValue() throws IOException {
        assertThat(manifest(learned).get("warnings")).isEmpty();
        assertThat(rows("select layer || side from %s order by all", table(learned, "layers")))
                .containsExactly("0x", "0y", "1x", "1y", "2x", "3x", "4x", "4y", "5x", "5y");
        assertThat(numbers("select efficiency from %s", table(learned, "layers")))
                .allSatisfy(efficiency -> assertThat(efficiency).isCloseTo(0.99, within(0.007)));
        assertThat(numbers("select mpv from %s", table(learned, "mip_channels")))
                .hasSize(10)
                .allSatisfy(mpv -> assertThat(mpv).isCloseTo(22_000, withinPercentage(4)));
        assertThat(rows(
                        "select distinct side, local_residual_x is null, local_residual_y is null from %s where cluster_size > 0 order by all",
                        table(learned, "crossings")))
                .containsExactly("x|false|true", "y|true|false");
    }

    @Test
    void theStoredDetectorRepeatsItAndCalibrateKeepsTheSides() {
        assertSame(
                output(dir, "reconstruct", strips, "--config", learned.resolve("alignment/detector.conf")),
                learned,
                "tracks",
                "layers");
        assertSame(output(dir, "calibrate", learned), learned, "mip_channels", "layers");
    }

    @Test
    void aCoordinateThatNeverVariesIsNoMeasurementAndASideCanBeTested() {
        Path tested = output(
                dir,
                "reconstruct",
                hits("* replace (if(layer = 2, 0, y) as y)", "true"),
                "--align --set detector.under-test=[2]");
        assertThat(number("select efficiency from %s where layer = 2", table(tested, "layers")))
                .isCloseTo(0.99, within(0.01));
        assertThat(number("select resolution_x from %s where resolution_y is null", table(tested, "sensors")))
                .isBetween(0.002, 0.05 / Math.sqrt(12));
        assertThat(numbers("select cluster_size from %s where abs(u) > 0.45 and hits > 0", table(tested, "pixel_maps")))
                .allMatch(size -> size > 1.9);
    }

    @Test
    void oneViewIsFittedAsSuch() {
        Path out = dir.resolve("view");
        assertThat(run(
                                "reconstruct",
                                hits("*", "y is not null"),
                                "--set input.y-strips=0,1,4,5 --output",
                                dir.resolve("named"))
                        .succeeded()
                        .out())
                .contains("The layers measure only y");
        assertThat(run("reconstruct", hits("*", "y is not null"), "--align --output", out)
                        .succeeded()
                        .out())
                .contains("The layers measure only y");
        assertThat(number(
                        "select avg(one.n_tracks) from %s one join %s two using (event) where two.n_tracks = 1",
                        table(out, "events"), table(learned, "events")))
                .isCloseTo(1, within(0.03));
    }

    @Test
    void aLayersSettingsReachItsSidesAndEachHasItsOwnPitch() throws IOException {
        Path numbers = write(
                dir.resolve("numbers.parquet"),
                "select e as event, k as layer, if(s = 0, 10 + 2 * k + e, null) as \"column\", if(s = 1, 5 + k + e, null) as \"row\" from range(30) a(e), range(4) b(k), range(2) c(s)");
        Path settings = Files.writeString(dir.resolve("sides.conf"), """
                input.x-strips = [0, 1, 2, 3], fit { resolution = 0.01, min-hits = 8 }
                detector.layers { 0.depth = 0, 1.depth = 10, 3.depth = 30, 2x { pitch = 0.1, depth = 20 }, 2y { pitch = 0.2, depth = 20 } }
                detector.layers { 0.pitch = [0.1, 0.2], 1.pitch = [0.1, 0.2], 3.pitch = [0.1, 0.2] }""");
        assertThat(rows(
                        "select round(x, 3), round(y, 3), round(dxdz, 3), round(dydz, 3), n_hits from %s where event = 0",
                        table(output(dir, "reconstruct", numbers, "--config", settings), "tracks")))
                .containsExactly("1.3|1.3|0.02|0.02|8");
    }

    @Test
    void fitKnowsStripsAsTheJobDoes() {
        Path straight = write(
                dir.resolve("straight.parquet"),
                "select e as event, k as layer, 10.0 * k as z, if(s = 0, e + 0.1 * k, null) as x, if(s = 1, e - 0.2 * k, null) as y from range(30) a(e), range(4) b(k), range(2) c(s)");
        assertThat(run("fit", straight, "--event 3 --resolution 0.01")
                        .succeeded()
                        .out())
                .contains("hits 8, tracks 1, noise 0");
    }
}
