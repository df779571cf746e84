package org.gemtrack.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.HOME;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * What gemtrack 0.3.0 stored, in format 3, must open in every later release. Each fixture has a few of its simulated
 * events, and the tracks that 0.3.0 found in those, as slopes and places at z = 0.
 */
class ThirdReleaseTest {
    /**
     * Runs 2, 4 and 6 of "simulate campaign --events 4800 --runs 6", with --align and layer 5 under test. The output lacks
     * its events, tracks and report. Layer 2 moves before run 4, in which layer 3 has hot pixels. Layer 4 moves before run 6,
     * in which layer 5 has less gain and falls out of step at event 320.
     */
    private static final Path CAMPAIGN = HOME.resolve("jobs/src/test/resources/release-0.3.0/campaign");

    /** What align learned from "simulate strips --events 1500". */
    private static final Path STRIPS = HOME.resolve("jobs/src/test/resources/release-0.3.0/strips");

    private static final Path STORED = CAMPAIGN.resolve("output");
    private static final double TRUE_MPV = 5000, TRUE_GAIN_IN_RUN_6 = 0.94;

    @TempDir
    static Path dir;

    private static Path calibrated, reconstructed;

    @BeforeAll
    static void useTheCampaign() {
        calibrated = output(dir, "calibrate", STORED);
        reconstructed = output(
                dir,
                "reconstruct",
                CAMPAIGN.resolve("events.parquet"),
                "--config",
                STORED.resolve("alignment/detector.conf"),
                "--constants",
                STORED);
    }

    @Test
    void calibrateFindsTheTrueConstantsInItsSpectra() {
        assertSame(calibrated, STORED, "mip_spectra");
        assertThat(number("select mpv from %s where layer = 5", table(calibrated, "mip_channels")))
                .isCloseTo(TRUE_MPV, withinPercentage(2));
        assertThat(number("select scale from %s where layer = 5 and run = 6", table(calibrated, "gains")))
                .isCloseTo(TRUE_GAIN_IN_RUN_6, within(0.015));
    }

    @Test
    void calibrateKeepsItsTablesByRun() {
        assertSame(calibrated, STORED, "layers", "sensors", "pixel_maps", "runs", "conditions");
    }

    @Test
    void compareReadsItsConstants() {
        String changes = table(output(dir, "compare", STORED, calibrated), "changes");
        assertThat(rows("select layer, round(mpv_before), changed from %s where ratio is not null", changes))
                .containsExactly("5|4930.0|false");
    }

    @Test
    void itsConstantsAndGainsTurnEnergiesIntoMips() {
        assertThat(rows(
                        "select distinct run, round(energy / mips) from (select run, unnest(e.layer) as layer, unnest(energy) as energy, unnest(mips) as mips, unnest(track) as track from '%s' e join %s using (run, event)) where layer = 5 and track is not null and energy > 0 order by all",
                        CAMPAIGN.resolve("events.parquet"), table(reconstructed, "hits")))
                .as("the stored MIP value, times each run's stored gain")
                .containsExactly("2|4930.0", "4|4930.0", "6|4640.0");
    }

    @Test
    void itsAlignmentFindsTheTracksOfEveryPeriod() throws IOException {
        assertTracksAreFound(CAMPAIGN, reconstructed, 0.01);
        assertThat(numbers("select efficiency from %s", table(reconstructed, "layers")))
                .as("a layer that was out of place would have none")
                .hasSize(18)
                .allMatch(efficiency -> efficiency > 0.93);
    }

    @Test
    void itsHotPixelsAndItsLayerOutOfStepAreLeftOut() {
        assertThat(rows(
                        "select run, event >= 320, sum(n_skipped) > 0 from %s group by all order by all",
                        table(reconstructed, "events")))
                .containsExactly(
                        "2|false|false", "2|true|false", "4|false|true", "4|true|true", "6|false|false", "6|true|true");
    }

    @Test
    void itsAlignmentOfStripsFindsTheirTracks() throws IOException {
        Path out = output(
                dir,
                "reconstruct",
                STRIPS.resolve("events.parquet"),
                "--config",
                STRIPS.resolve("alignment/detector.conf"));
        assertTracksAreFound(STRIPS, out, 0.03);
        assertThat(rows("select layer || side from %s where efficiency > 0.93 order by all", table(out, "layers")))
                .containsExactly("0x", "0y", "1x", "1y", "2x", "3x", "4x", "4y", "5x", "5y");
    }

    /** Asserts that the tracks are the true ones, and lie where 0.3.0 put them to within some mm, over 400 mm of depth. */
    private static void assertTracksAreFound(Path fixture, Path output, double tolerance) throws IOException {
        JsonNode rates = new ObjectMapper()
                .readTree(run("evaluate", fixture.resolve("events.parquet"), output, "--json")
                        .succeeded()
                        .out())
                .path("rates");
        JsonNode all = rates.get(rates.size() - 1);
        assertThat(all.get("efficiency").asDouble()).isGreaterThan(95);
        assertThat(all.get("fakes").asDouble()).isLessThan(2);
        Path then = fixture.resolve("tracks.parquet");
        assertThat(number(
                        "select count(*) from '%s' a semi join %s b on a.run = b.run and a.event = b.event and greatest(abs(b.x - b.z * b.dxdz - a.x), abs(b.y - b.z * b.dydz - a.y), 400 * abs(b.dxdz - a.dxdz), 400 * abs(b.dydz - a.dydz)) < %s",
                        then, table(output, "tracks"), tolerance))
                .isGreaterThan(0.9 * number("select count(*) from '%s'", then));
    }
}
