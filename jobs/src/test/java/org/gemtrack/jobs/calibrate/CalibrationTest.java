package org.gemtrack.jobs.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.gemtrack.jobs.cli.Duck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CalibrationTest {
    private static final String[] TABLES = {"mip_spectra", "mip_channels", "mip_angles"};

    @TempDir
    static Path dir;

    private static Path beam;
    private static Path whole;

    /** Channels get about 130 entries each. */
    @BeforeAll
    static void calibrateABeam() {
        beam = output(dir, "simulate pads --events 160000");
        whole = output(dir, "reconstruct", beam, "--config", ECAL);
    }

    private static Path some(String columns, String where) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "select " + columns + " from " + table(beam, "events") + " where " + where);
    }

    private static String withGains(Path output) {
        return "(select c.*, g.mpv as gain from " + table(output, "mip_channels") + " c join '"
                + beam.resolve("_gains.csv") + "' g using (layer, chip, channel))";
    }

    @Test
    void channelsWithFewEntriesFallBackAndTheTextTableSaysSo() throws IOException {
        String channels = table(whole, "mip_channels");
        assertThat(rows("select distinct source from %s", channels))
                .containsExactlyInAnyOrder("chip", "channel", "masked");
        assertThat(number("select min(entries) from %s where source = 'channel'", channels))
                .isGreaterThanOrEqualTo(200);
        assertThat(number("select max(entries) from %s where source <> 'channel'", channels))
                .isLessThan(200);
        assertThat(number("select count(distinct mpv) from %s where source = 'chip'", table(whole, "mip_channels")))
                .isEqualTo(7 * 16);
        assertThat(Files.readAllLines(whole.resolve("mip_table.txt")))
                .hasSize(2 + 7168)
                .startsWith("#mip results gemtrack", "#layer chip channel mpv empv widthmpv chi2ndf nentries")
                .element(3)
                .asString()
                .matches("0 0 1 \\d\\d\\.\\d+ -3 \\S+ \\S+ \\d+");
        Path layers = output(dir, "calibrate", whole, "--set mip.min-entries.chip=99999");
        assertThat(rows(
                        "select source, count(distinct mpv) from %s where entries < 200 and health = 'ok' group by 1",
                        table(layers, "mip_channels")))
                .containsExactly("layer|7");
        assertThat(Files.readAllLines(layers.resolve("mip_table.txt")).get(3)).contains(" -6 ");
    }

    @Test
    void aLayersEfficiencyIsItsShareOfLiveChannels() {
        // The gap between the wafers takes 2.3% of each layer, but of the other layers too at normal incidence.
        assertThat(number(
                        "select max(abs(efficiency - live)) from %s join (select layer, avg((gain > 0)::int) as live from %s group by 1) using (layer) where run = 1",
                        table(whole, "layers"), withGains(whole)))
                .isLessThan(0.015);
        Path thinned = some(
                "run, event, list_select(columns('^([xyz]|layer)$'), list_filter(range(1, len(x) + 1), i -> layer[i] != 2 or hash(event) % 5 > 0))",
                "event < 20000");
        Path out = output(dir, "reconstruct", thinned, "--config", ECAL);
        assertThat(number(
                        "select a.efficiency / b.efficiency from %s a join %s b using (run, layer) where layer = 2",
                        table(out, "layers"), table(whole, "layers")))
                .isCloseTo(0.8, within(0.012));
    }

    @Test
    void twoHalvesAddUpToTheWhole() {
        Path even = output(dir, "reconstruct", some("*", "event % 2 = 0"), "--config", ECAL);
        Path odd = output(dir, "reconstruct", some("*", "event % 2 = 1"), "--config", ECAL, "--set mip.isolation=5.50");
        Path sum = output(dir, "calibrate", even, odd);
        Duck.assertSame(sum, whole, TABLES);
        run("calibrate", sum, odd, "--output", dir.resolve("x")).refused("the same output");
    }

    @Test
    void spectraThatAreNotComparableAreRefused() {
        Path few = some("*", "event < 300");
        Path cosine = output(dir, "reconstruct", few, "--config", ECAL, "--set mip.correction=cosine");
        run("calibrate", whole, cosine, "--output", dir.resolve("x"))
                .refused("not comparable", "mip.correction is landau against cosine");
        run("calibrate", whole, whole, "--output", dir.resolve("x")).refused("the same output");
        run("calibrate", whole, "--set mip.max-angle=10 --output", dir.resolve("x"))
                .refused("mip.max-angle", "reconstruct again");
        run("calibrate", beam, "--output", dir.resolve("x")).refused("has no spectra");
    }

    @Test
    void aNoisyChannelIsListedAndAMaskLeavesItOut() throws IOException {
        Path noisy = some(
                "event, x || [86.3] as x, y || [86.3] as y, z || [0] as z, layer || [0] as layer, chip || [15] as chip, channel || [63] as channel, energy || [35] as energy",
                "event < 5000");

        Path open = output(dir, "reconstruct", noisy, "--config", ECAL);
        assertThat(rows("select layer, chip, channel from %s where health = 'noisy'", table(open, "mip_channels")))
                .containsExactly("0|15|63");
        assertThat(number("select min(n_skipped) from %s", table(open, "events")))
                .as("left out in the same job")
                .isEqualTo(1);
        assertThat(Files.readAllLines(open.resolve("mip_table.txt"))).contains("0 15 63 0 -10 0 0 0");
        Path mask = Files.writeString(dir.resolve("mask.txt"), "# noisy\n0 15 63\n");
        Path masked = output(dir, "reconstruct", noisy, "--config", ECAL, "--set=input.mask=" + mask);
        assertThat(rows(
                        "select layer, chip, channel, source, mpv from %s where health != 'unlit' and health != if(gain = 0, 'dead', 'ok')",
                        withGains(masked)))
                .containsExactly("0|15|63|masked|null");
        assertThat(number("select min(n_skipped) from %s", table(masked, "events")))
                .isEqualTo(1);
        assertThat(Files.readAllLines(masked.resolve("mip_table.txt"))).contains("0 15 63 0 -10 0 0 0");
    }

    @Test
    void smallIntegerEnergiesAreCalibratedByLayer() {
        Path coarse = some("event, x, y, z, layer, [round(e / 4) for e in energy] as energy", "event < 30000");
        Path out = output(dir, "reconstruct", coarse, "--config", ECAL);
        assertThat(rows("select distinct chip, channel, source from %s", table(out, "mip_channels")))
                .containsExactly("null|null|layer");
        assertThat(numbers("select chi2_ndf from %s", table(out, "mip_channels")))
                .allSatisfy(chi2 -> assertThat(chi2).isLessThan(5));
        assertThat(number("select 4 * avg(mpv) from %s", table(out, "mip_channels")))
                .isCloseTo(number("select avg(gain) from %s where gain > 0", withGains(whole)), withinPercentage(1));
    }

    @Test
    void aFailedFitHasAReasonAndNoNumber() {
        Path out = output(
                dir,
                "reconstruct",
                some("event, x, y, z, layer, [7.001 + e / 1e6 for e in energy] as energy", "event < 1000"),
                "--config",
                ECAL);
        assertThat(rows("select distinct mpv, failure from %s", table(out, "mip_channels")))
                .containsExactly("null|the peak is too narrow for a Landau");
    }

    @Test
    void withoutEnergyItSaysThatItSkippedCalibration() {
        Path out = dir.resolve("bare");
        assertThat(run("reconstruct", some("event, x, y, z, layer", "event < 100"), "--config", ECAL, "--output", out)
                        .succeeded()
                        .out())
                .contains("Calibration was skipped: the input has no energy");
        assertThat(out.resolve("mip_channels")).doesNotExist();
    }

    @Test
    void aRetriedTaskChangesNoCount() throws IOException {
        Path input = some("*", "event < 60000");
        Path clean = output(dir, "reconstruct", input, "--config", ECAL);
        try (var faults = new FailingTasks()) {
            Path retried = output(dir, "reconstruct", input, "--config", ECAL);
            assertThat(faults.retries()).isPositive();
            assertThat(manifest(retried).path("statuses"))
                    .isEqualTo(manifest(clean).path("statuses"));
            Duck.assertSame(retried, clean, "mip_spectra", "layers", "events");
        }
    }
}
