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
import java.util.List;
import java.util.UUID;
import org.assertj.core.util.DoubleComparator;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamTest {
    @TempDir
    static Path dir;

    private static Path stream, learned;

    @BeforeAll
    static void learnAStream() {
        stream = output(dir, "simulate stream --events 4000");
        learned = output(dir, "reconstruct", stream, "--align --tables hits");
    }

    private static Path changed(String columns) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"), "select " + columns + " from " + table(stream, "events"));
    }

    private static Gemtrack attempt(Path input, String options) {
        return run(
                "reconstruct",
                input,
                options,
                "--output",
                dir.resolve(UUID.randomUUID().toString()));
    }

    private static String stored() {
        return "--config " + learned.resolve("alignment/detector.conf");
    }

    @Test
    void delaysAreLearnedAndTracksGetHonestTimes() {
        String layers =
                table(learned, "alignment/layers") + " l join '" + stream.resolve("_truth.csv") + "' t using (layer)";
        assertThat(number("select max(l.delay - t.delay) - min(l.delay - t.delay) from %s", layers))
                .isLessThan(1);
        assertThat(numbers("select l.time_resolution / t.time_resolution from %s", layers))
                .hasSize(6)
                .allMatch(ratio -> Math.abs(ratio - 1) < 0.1);
        assertThat(number("select sum(n_hits) from %s", table(learned, "events")))
                .isEqualTo(number("select count(*) from %s", table(stream, "events")));
        String timed = String.format(
                "(select event_time - truth_time + t.time as off, time_error from (select event_time, track, mode(truth_time) as truth_time from (select event_time, unnest(columns(['layer', 'time', 'local_x', 'track'])) from %s) h join %s s on (h.layer, h.time, h.local_x) = (s.layer, s.time, s.x) group by all) join %s t using (event_time, track))",
                table(learned, "hits"), table(stream, "events"), table(learned, "tracks"));
        assertThat(number("select count(*) from %s", timed))
                .isCloseTo(
                        number("select count(distinct truth_track) from %s", table(stream, "events")),
                        withinPercentage(2));
        assertThat(number("select stddev(off) / avg(time_error) from %s", timed))
                .isCloseTo(1, within(0.15));
    }

    @Test
    void fiftyShuffledFilesGiveTheSameTables() {
        Path parts = dir.resolve("parts");
        rows(
                "copy (select *, hash(time) %% 50 as part from %s order by hash(time, x)) to '%s' (format parquet, partition_by part)",
                table(stream, "events"), parts);
        assertSame(output(dir, "reconstruct", parts, "--align --tables hits"), learned, "events", "tracks", "hits");
        assertThat(output(dir, "align", parts).resolve("alignment/detector.conf"))
                .hasSameTextualContentAs(learned.resolve("alignment/detector.conf"));
    }

    @Test
    void theStoredSettingsRepeatIt() {
        assertSame(output(dir, "reconstruct", stream, stored()), learned, "events", "tracks");
    }

    @Test
    void aLayerOnAnotherClockIsNamedAndLeftOut() {
        assertThat(attempt(
                                changed(
                                        "* replace (if(layer = 2, 1800000000000000000 + (hash(time) % 16000000)::bigint, time) as time)"),
                                "--align")
                        .succeeded()
                        .out())
                .contains("Layer 2 was left out: its times agree with no other layer's");
    }

    @Test
    void aSlowLayerIsMatchedInItsOwnWindow() {
        Path slow = output(
                dir,
                "reconstruct",
                changed(
                        "* replace (if(layer = 2, (time - 1800000000000000000) // 400 * 400 + 1800000000000000000, time) as time)"),
                "--align");
        assertThat(number("select time_resolution from %s where layer = 2", table(slow, "alignment/layers")))
                .isCloseTo(400 / Math.sqrt(12), withinPercentage(10));
        assertThat(number("select efficiency from %s where layer = 2", table(slow, "layers")))
                .isCloseTo(0.99, within(0.015));
    }

    @Test
    void aClockThatWrapsIsNamed() {
        Path wrapped = write(
                dir.resolve("wrapped.parquet"),
                "select * replace (time % 8000000 as time) from " + table(stream, "events") + " s order by s.time");
        assertThat(attempt(wrapped, stored()).succeeded().out()).contains("The clock seems to wrap or restart");
    }

    @Test
    void aClockThatRestartsInEachFileIsNamedWithItsRemedy() throws IOException {
        Path runs = Files.createDirectory(dir.resolve("runs")), out = dir.resolve("by-file");
        for (String name : List.of("a.parquet", "b.parquet")) {
            write(runs.resolve(name), "from " + table(stream, "events") + " order by time");
        }
        assertThat(attempt(runs, stored()).succeeded().out()).contains("set input.run = file");
        assertThat(run("reconstruct", runs, stored(), "--set input.run=file --output", out)
                        .succeeded()
                        .out())
                .doesNotContain("the same times");
        double once = number("select count(*) from %s", table(learned, "tracks"));
        assertThat(numbers("select count(*) from %s group by file", table(out, "tracks")))
                .containsExactly(once, once);
    }

    @Test
    void textKeepsEveryDigitOfATime() {
        Path text = write(dir.resolve("stream.csv"), "from " + table(stream, "events"), "format csv");
        assertThat(rows(
                        "select event_time, n_hits from %s order by all",
                        table(output(dir, "reconstruct", text, stored()), "events")))
                .isEqualTo(rows("select event_time, n_hits from %s order by all", table(learned, "events")));
    }

    @Test
    void fitFindsAnEventByItsTime() {
        String time = rows("select min(event_time) from %s where n_tracks = 2", table(learned, "events"))
                .get(0);
        assertThat(run("fit", stream, stored(), "--event", time).succeeded().out())
                .contains("tracks 2");
        run("fit", stream, stored(), "--event 5")
                .refused(rows("select min(event_time) from %s", table(learned, "events"))
                        .get(0));
    }

    @Test
    void theGeometryHasTheDelays() throws IOException {
        List<Double> offsets = Files.readAllLines(learned.resolve("alignment/corryvreckan.geo")).stream()
                .filter(line -> line.startsWith("time_offset"))
                .map(line -> Double.valueOf(line.replaceAll("[^-.\\d]", "")))
                .toList();
        assertThat(offsets)
                .usingElementComparator(new DoubleComparator(1e-3))
                .isEqualTo(numbers("select -delay from %s order by layer", table(learned, "alignment/layers")));
    }

    @Test
    void framesWithoutJitterAreEventsAndKeepTheirDelays() {
        Path frames = write(
                dir.resolve("frames.parquet"),
                "select * replace ((hash(truth_track) % 1000000)::bigint + 3 * layer as time) from "
                        + table(stream, "events") + " where truth_track >= 0");
        Path out = output(dir, "reconstruct", frames, "--align --set input.time-unit=25 --set input.event-gap=10");
        assertThat(numbers("select delay from %s order by layer", table(out, "alignment/layers")))
                .containsExactly(0.0, 75.0, 150.0, 225.0, 300.0, 375.0);
        assertThat(number("select count(*) from %s", table(out, "events")))
                .isEqualTo(number("select count(distinct time - 3 * layer) from '%s'", frames));
    }

    @Test
    void secondsNeedTheirUnit() {
        Path seconds = changed("* replace ((time - 1800000000000000000) / 1e9 as time)");
        attempt(seconds, "--align").refused("input.time-unit");
        assertThat(number(
                        "select count(*) from %s",
                        table(output(dir, "reconstruct", seconds, stored(), "--set input.time-unit=s"), "tracks")))
                .isEqualTo(number("select count(*) from %s", table(learned, "tracks")));
    }

    @Test
    void aStreamWithoutGapsIsCutIntoBoundedEvents() {
        Path out = dir.resolve("dense");
        assertThat(run(
                                "reconstruct",
                                changed("* replace ((hash(time, x) % 20000)::bigint as time)"),
                                "--resolution 0.02 --min-hits 5 --output",
                                out)
                        .succeeded()
                        .out())
                .contains("The rate leaves no gaps");
        assertThat(number("select max(n_hits) from %s", table(out, "events"))).isLessThan(500);
    }

    @Test
    void eventsUseTheirTimesOnlyIfTheyAreNamed() {
        Path events = changed("truth_track as event, * exclude (truth_track)");
        String options = stored() + " --set=input.select-events=event>=0";
        assertThat(rows("describe from %s", table(output(dir, "reconstruct", events, options), "tracks")))
                .noneMatch(column -> column.startsWith("time"));
        assertThat(number(
                        "select avg(time_error) from %s",
                        table(output(dir, "reconstruct", events, options, "--set input.columns.time=time"), "tracks")))
                .isCloseTo(2 / Math.sqrt(6), withinPercentage(10));
    }
}
