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
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Set-ups in which a plain count of hits on tracks gives a wrong efficiency. */
class FairTestsTest {
    @TempDir
    static Path dir;

    private static String events;

    @BeforeAll
    static void simulateATelescope() {
        events = table(output(dir, "simulate telescope --events 3000"), "events");
    }

    /** Writes a row for each hit, changed by a query over the table {@code hit}. */
    private static Path hits(String query) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "with hit as (select event, unnest(layer) as layer, unnest(x) as x, unnest(y) as y, unnest(z) as z from "
                        + events + ") " + query);
    }

    private static double efficiency(Path output, int layer) {
        return number("select efficiency from %s where layer = %d", table(output, "layers"), layer);
    }

    @Test
    void theEndsOfShortStripsAreLearnedAndStored() {
        Path strips = hits(
                "select distinct * replace (if(layer = 2, null, y) as y) from hit where layer <> 2 or abs(y - 0.3) < 1");
        Path out = output(dir, "reconstruct", strips, "--align --set detector.under-test=2");
        assertThat(efficiency(out, 2)).isCloseTo(0.98, within(0.015));
        assertSame(
                output(dir, "reconstruct", strips, "--config", out.resolve("alignment/detector.conf")),
                out,
                "layers",
                "sensors");
    }

    @Test
    void onlyARegionOfInterestIsTested() {
        Path holed = hits("from hit where layer <> 2 or x * y > 0");
        Path out = output(
                dir,
                "reconstruct",
                holed,
                "--align --set detector.under-test=2",
                "--set=detector.layers.2.roi=[[0, 0], [9, 0], [0, 9]]");
        assertThat(efficiency(out, 2)).isCloseTo(0.98, within(0.015));
        assertSame(
                output(dir, "reconstruct", holed, "--config", out.resolve("alignment/detector.conf")), out, "layers");
        Map.of(
                        "[[0, 0], [2, 2], [2, 0], [0, 2]]",
                        "crosses itself",
                        "[[90, 0], [99, 0], [90, 9]]",
                        "misses the sensor",
                        "[0, 0, 1, 1, 2, 0]",
                        "a list of corners")
                .forEach((roi, why) -> run(
                                "reconstruct",
                                holed,
                                "--set=detector.layers.2.roi=" + roi,
                                "--output",
                                dir.resolve("refused"))
                        .refused("detector.layers.2.roi", why));
    }

    @Test
    void theOuterTwoOfThreeStationsTestTheMiddleOne() {
        Path out = output(
                dir,
                "reconstruct",
                hits("from hit where layer in (0, 2) or (layer = 1 and hash(event) % 5 > 0)"),
                "--align");
        assertThat(efficiency(out, 1)).isCloseTo(0.8 * 0.98, within(0.07));
        assertThat(rows("select layer from %s where efficiency is null order by 1", table(out, "layers")))
                .containsExactly("0", "2");
    }

    @Test
    void aSensorWhoseHitsAreInTheNextEventHasNoEfficiency() {
        Path out = output(
                dir,
                "reconstruct",
                hits("select distinct * replace (event - event % 2 * (layer <> 3)::int as event) from hit"),
                "--align --set detector.under-test=3");
        assertThat(rows("select efficiency, failure from %s where layer = 3", table(out, "layers")))
                .containsExactly("null|some tracks have their hits of this layer in the event before or after");
    }

    @Test
    void aSensorOnAStageKeepsItsResolution() {
        Path out = output(
                dir,
                "reconstruct",
                hits(
                        "select event // 500 as run, * replace (x + if(layer = 3, 0.3 * (event // 500), 0) as x) from hit"),
                "--align --set detector.under-test=3");
        double steady = number("select resolution_y from %s where run = 0", table(out, "sensors"));
        assertThat(numbers("select resolution_y from %s", table(out, "sensors")))
                .hasSize(6)
                .allSatisfy(each -> assertThat(each).isCloseTo(steady, withinPercentage(25)));
        assertThat(numbers("select residual_x_mean / residual_x_width from %s where layer = 3", table(out, "layers")))
                .allMatch(pull -> Math.abs(pull) < 0.4);
        assertThat(numbers("select efficiency from %s where layer = 3", table(out, "layers")))
                .allSatisfy(each -> assertThat(each).isCloseTo(0.98, within(0.02)));
    }

    @Test
    void twoClocksShowOnlyTheirSum() {
        Path timed = hits(
                "select *, case layer when 2 then 0.4 when 3 then 0.1 end * sqrt(12) * (hash(concat_ws(' ', event, layer)) % 1000 / 1000) as time from hit");
        String options = "--align --set input.columns.time=time";
        assertThat(rows(
                        "select count(time_resolution) from %s",
                        table(output(dir, "reconstruct", timed, options), "alignment/layers")))
                .containsExactly("0");
        assertThat(number(
                        "select time_resolution from %s where layer = 2",
                        table(
                                output(
                                        dir,
                                        "reconstruct",
                                        timed,
                                        options,
                                        "--set detector.layers.3.time-resolution=0.1"),
                                "alignment/layers")))
                .isCloseTo(0.4, within(0.02));
    }

    @Test
    void filesThatEachCountTheirEventsAreRefused() throws IOException {
        Path runs = Files.createDirectory(dir.resolve("runs"));
        for (int run = 0; run < 2; run++) {
            Files.move(
                    hits("select * replace (event // 2 as event) from hit where event % 2 = " + run),
                    runs.resolve("run" + run + ".parquet"));
        }
        run("reconstruct", runs, "--output", dir.resolve("refused"))
                .refused("input.key = [file, event]", "input.run = file");
    }
}
