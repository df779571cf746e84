package org.gemtrack.jobs.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShapesTest {
    @TempDir
    Path dir;

    @ParameterizedTest
    @CsvSource({"circles, circle", "spheres, sphere", "helices, helix"})
    void simulatedRadiiComeBackWithTheirErrors(String scenario, String shape) {
        Path events = output(dir, "simulate", scenario, "--events 300 --tracks 1");
        Path out = output(dir, "reconstruct", events, "--resolution 0.2 --min-hits 12 --shapes", shape);
        String joined = table(out, "tracks") + " join " + table(events, "events") + " using (event)";
        assertThat(rows("select shape, count(*) from %s group by 1", joined)).containsExactly(shape + "|300");
        assertThat(number("select stddev((radius - truth_radius[1]) / radius_error) from %s", joined))
                .isCloseTo(1, within(0.15));
    }

    @Test
    void aFieldGivesMomentumAndSense() {
        Path input = write(
                dir.resolve("helix.parquet"),
                "select 1 as event, list(5 * i) as x, list(100 * cos(i / 5)) as y, list(-100 * sin(i / 5)) as z from range(40) t(i)");
        Path out = output(
                dir,
                "reconstruct",
                input,
                "--resolution 0.2 --min-hits 8 --shapes line,helix --set field.direction=1,0,0 --set field.tesla=2 --set input.length-unit=mm");
        assertThat(rows("select shape, round(pt, 5), sense, round(pitch / pi(), 5) from %s", table(out, "tracks")))
                .containsExactly("helix|0.05996|-1|50.0");
    }

    @Test
    void aShowerHasItsOwnColumnsAndNoChi2() {
        Path out = output(
                dir,
                "reconstruct",
                output(dir, "simulate showers --events 50 --tracks 1"),
                "--resolution 0.2 --min-hits 10 --shapes line,ellipsoid");
        String tracks = table(out, "tracks");
        assertThat(rows("select distinct shape from %s", tracks)).containsExactlyInAnyOrder("line", "ellipsoid");
        assertThat(numbers("select sigma_major - sigma_minor from %s where shape = 'ellipsoid'", tracks))
                .allSatisfy(excess -> assertThat(excess).isPositive());
        assertThat(rows("select distinct chi2 from %s where shape = 'ellipsoid'", tracks))
                .containsExactly("null");
        assertThat(rows("select distinct sigma_major - sigma_minor from %s where shape = 'line'", tracks))
                .containsExactly("null");
        assertThat(numbers("select chi2 from %s where shape = 'line'", tracks))
                .allSatisfy(chi2 -> assertThat(chi2).isNotNegative());
    }

    @Test
    void aShapeOfAnotherDimensionIsRefused() {
        Path input = write(dir.resolve("flat.parquet"), "select 1 as event, [1] as x, [1] as y");
        run("reconstruct", input, "--shapes helix --output", dir.resolve("x")).refused("helix does not suit 2D");
    }
}
