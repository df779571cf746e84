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
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CampaignTest {
    @TempDir
    static Path dir;

    private static Path campaign, followed;

    @BeforeAll
    static void followACampaign() {
        campaign = output(dir, "simulate campaign --events 6400");
        followed = output(dir, "reconstruct", campaign, "--align");
    }

    private static Path conf(Path output) {
        return output.resolve("alignment/detector.conf");
    }

    private static Path some(String columns, String condition) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "select " + columns + " from " + table(campaign, "events") + " where " + condition);
    }

    private static Gemtrack attempt(Object... arguments) {
        return run(Stream.concat(
                        Arrays.stream(arguments),
                        Stream.of("--output", dir.resolve(UUID.randomUUID().toString())))
                .toArray());
    }

    private static List<String> changes(Path output) {
        return rows(
                "select distinct first_run, layer, change from %s where change <> 'start' order by all",
                table(output, "conditions"));
    }

    @Test
    void everyChangeIsFoundAndNoEfficiencySuffers() {
        assertThat(changes(followed))
                .containsExactly(
                        "3|2|moved",
                        "4|3|channels",
                        "5|3|channels",
                        "5|4|moved",
                        "6|5|gain",
                        "6|5|out_of_step",
                        "7|0|back",
                        "7|0|off",
                        "7|5|back",
                        "8|1|moved");
        assertThat(numbers(
                        "select abs(first_event - event) from %s c join '%s' t on first_run = run and c.change = t.change where event > 0",
                        table(followed, "conditions"), campaign.resolve("_truth.csv")))
                .hasSize(3)
                .allMatch(off -> off <= 2);
        assertThat(numbers("select efficiency from %s", table(followed, "layers")))
                .hasSize(48)
                .allSatisfy(efficiency -> assertThat(efficiency).isCloseTo(0.99, within(0.012)));
        assertThat(number("select scale from %s where layer = 5 and run = 8", table(followed, "gains")))
                .isCloseTo(0.94, within(0.01));
    }

    @Test
    void otherPartitionsGiveTheSameTablesAndTheFolderRepeatsThem() {
        Path parts = dir.resolve("parts");
        rows(
                "copy (select *, hash(event) %% 5 as part from %s order by hash(run, event)) to '%s' (format parquet, partition_by part)",
                table(campaign, "events"), parts);
        assertSame(
                output(dir, "reconstruct", parts, "--align"),
                followed,
                "tracks",
                "layers",
                "conditions",
                "gains",
                "runs",
                "mip_spectra",
                "mip_channels");
        Path again = output(dir, "reconstruct", campaign, "--config", conf(followed));
        assertSame(again, followed, "tracks", "layers", "gains");
        assertThat(changes(again)).isEqualTo(changes(followed));
    }

    @Test
    void aStoredDetectorReportsNewRunsOrLearnsThemInItsFrame() throws IOException {
        Path early = output(dir, "align", some("*", "run <= 3")), later = some("*", "run in (4, 5)");
        assertThat(attempt("reconstruct", later, "--config", conf(early))
                        .succeeded()
                        .out())
                .contains(
                        "Layer 3 has 20 more hot channels in run 4.",
                        "Layer 4 is 0.13 input units from its place in run 5, event 32",
                        "Add --align");
        Path all = output(dir, "reconstruct", later, "--align --config", conf(early));
        assertThat(changes(all)).containsExactly("5|3|channels", "5|4|moved");
        assertThat(Files.readString(conf(all))
                        .lines()
                        .filter(line -> line.contains("shift ="))
                        .map(line -> line.split("#", -1)[0].strip()))
                .containsExactlyElementsOf(Files.readString(conf(early))
                        .lines()
                        .filter(line -> line.contains("shift ="))
                        .map(line -> line.split("#", -1)[0].strip())
                        .toList());
        assertThat(Files.readString(all.resolve("alignment/periods.csv"))).contains("\n2,1,,2,,", "\n2,3,,5,,");
    }

    @Test
    void runsWithNamesAndEventsWithoutOrderAreFollowedByRun() {
        Path out = dir.resolve("named");
        assertThat(run(
                                "reconstruct",
                                some("* replace ('r,' || run as run, md5(event::text) as event)", "run in (2, 3)"),
                                "--align --output",
                                out)
                        .succeeded()
                        .out())
                .contains("only from run to run");
        assertThat(rows(
                        "select first_run, first_event, layer from %s where change = 'moved'",
                        table(out, "conditions")))
                .containsExactly("r,3|null|2");
    }

    @Test
    void periodsThatOverlapAreRefusedWithTheirLines() throws IOException {
        Path edited = Files.writeString(
                dir.resolve("edited.csv"),
                "layer,first_run,first_event,last_run,last_event,state\n1,1,,2,50,off\n1,2,50,3,,on\n");
        attempt("reconstruct", campaign, "--config", conf(followed), "--set detector.periods=" + edited)
                .refused("edited.csv:3", "overlaps the one in line 2");
        Files.writeString(
                edited, "layer,first_run,first_event,last_run,last_event,event_offset,remarks\n1,1,,2,50,1,slipped\n");
        attempt("reconstruct", campaign, "--config", conf(followed), "--set detector.periods=" + edited)
                .refused("edited.csv:2", "whose state is out_of_step");
    }

    @Test
    void calibrateJoinsTablesAndReplacesARun() {
        String stored = "--config " + conf(followed);
        Path first = output(dir, "reconstruct", some("*", "run <= 6"), stored),
                second = output(dir, "reconstruct", some("*", "run >= 6"), stored);
        assertThat(attempt("calibrate", first, second).succeeded().out()).contains("Runs 6 are in both", "--replace");
        Path joined = output(dir, "calibrate", first, second, "--replace");
        assertSame(joined, followed, "layers", "runs", "mip_angles");
        assertThat(rows("select run, round(scale, 3) from %s order by all", table(joined, "gains")))
                .isEqualTo(rows("select run, round(scale, 3) from %s order by all", table(followed, "gains")));
        assertThat(rows("select max(last_run) from %s where first_run = 1", table(joined, "conditions")))
                .containsExactly("5");
    }

    @Test
    void constantsFollowTheGainsByRun() {
        Path out = dir.resolve("in-mips");
        assertThat(run(
                                "reconstruct",
                                some("* replace (if(run = 7, 9, run) as run)", "run in (1, 7)"),
                                "--config",
                                conf(followed),
                                "--constants",
                                followed,
                                "--output",
                                out)
                        .succeeded()
                        .out())
                .contains("no gain for runs 9");
        List<Double> sums = numbers(
                "select median(mips) from (select run, sum(mips) as mips from (select run, event, unnest(track) as track, unnest(mips) as mips from %s) where track is not null group by run, event, track) group by run order by run",
                table(out, "hits"));
        assertThat(sums.get(1)).isCloseTo(sums.get(0), withinPercentage(2.5));
    }
}
