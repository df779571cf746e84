package org.gemtrack.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.HOME;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.gemtrack.jobs.cli.Duck;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored outputs must open in every later release, so the fixture is never written again. A new format adds its own. */
class FormatTest {
    /** What gemtrack 0.1.0 made of 450 simulated events in 28 channels, less the report, which is large. */
    private static final Path FIRST = HOME.resolve("jobs/src/test/resources/format-1");

    /** 400 events that gemtrack 0.1.0 simulated, its output less the report, and what its evaluate printed. */
    private static final Path RELEASE = HOME.resolve("jobs/src/test/resources/release-0.1.0");

    /** What format 2 holds of 1,500 simulated events of a calorimeter, less its events, tracks and report. */
    private static final Path SECOND = HOME.resolve("jobs/src/test/resources/format-2");

    /** 900 simulated events of a raw calorimeter, and what gemtrack 0.2.0 made of them with --align and a mask, less the report. */
    private static final Path ALIGNED = HOME.resolve("jobs/src/test/resources/release-0.2.0");

    @TempDir
    static Path dir;

    private static Path current;

    @BeforeAll
    static void reconstructABeam() {
        Path beam = output(dir, "simulate pads --events 300");
        current = output(dir, "reconstruct", beam, "--config", ECAL, "--set vertices.find=true");
    }

    @Test
    void versionOneIsReadWholeAndGivesItsConstants() {
        Path again = output(dir, "calibrate", FIRST);
        assertSpectraKept(again, FIRST);
        assertThat(number("select count(*) filter (hot) from %s", table(again, "mip_spectra")))
                .isZero();
        // These spectra have a hundred entries, and today's fit also counts the empty bins on both sides of them.
        assertThat(number(
                        "select count(*) from %s a join %s b using (layer, chip, channel, entries, source)"
                                + " where abs(a.mpv - b.mpv) < 0.6 * b.mpv_error",
                        table(again, "mip_channels"), table(FIRST, "mip_channels")))
                .isEqualTo(28);
        assertThat(number(
                        "select avg((a.mpv - b.mpv) / b.mpv_error) from %s a join %s b using (layer, chip, channel) where a.mpv is not null",
                        table(again, "mip_channels"), table(FIRST, "mip_channels")))
                .as("which moves them both ways")
                .isCloseTo(0, within(0.2));
    }

    @Test
    void theFirstReleasesOutputIsEvaluatedAsItWas() throws IOException {
        var json = new ObjectMapper();
        JsonNode then = json.readTree(RELEASE.resolve("evaluate.json").toFile());
        JsonNode now = json.readTree(run("evaluate", RELEASE.resolve("beam"), RELEASE.resolve("output"), "--json")
                .succeeded()
                .out());

        assertThat(now.path("rates")).isNotEmpty().isEqualTo(then.path("rates"));
        assertThat(now.path("parameters")).hasSameSizeAs(then.path("parameters"));
        assertThat(now.at("/parameters/0/bias").asDouble())
                .isCloseTo(then.at("/parameters/0/bias").asDouble(), within(1e-6));
    }

    @Test
    void theFirstReleasesOutputIsCalibratedAgain() {
        Path stored = RELEASE.resolve("output"), again = output(dir, "calibrate", stored);

        assertThat(number(
                        "select count(*) from %s a join %s b using (layer, entries) where abs(a.mpv - b.mpv) < 0.2 * b.mpv_error",
                        table(again, "mip_channels"), table(stored, "mip_channels")))
                .isEqualTo(7);
    }

    @Test
    void versionOneAddsToTodaysOutputWithAWarning() throws IOException {
        Path sum = dir.resolve("sum");
        assertThat(run("calibrate", FIRST, current, "--output", sum).succeeded().out())
                .contains("format-1 are of format 1, and may hold showers");
        assertThat(entries(sum)).isEqualTo(entries(FIRST) + entries(current));
        assertThat(manifest(sum).path("settings").fieldNames())
                .toIterable()
                .contains("mip.chips", "input.mask")
                .noneMatch(key -> key.startsWith("fit."));
    }

    @Test
    void versionTwoIsReadWholeAndComparesWithItself() {
        Path again = output(dir, "calibrate", SECOND);
        assertSpectraKept(again, SECOND);
        String changes = table(output(dir, "compare", SECOND, again), "changes");
        assertThat(number("select sum(changed::int) from %s", changes)).isZero();
        assertThat(Duck.rows(
                        "select layer, chip, channel, health_before, health_after from %s where health_changed",
                        changes))
                .as("this pad is at the edge of a wafer, where its neighbours have as many hits on no track")
                .containsExactly("1|5|62|noisy|ok");
    }

    @Test
    void theSecondReleasesOutputIsCalibratedAgainAndCompared() {
        Path stored = ALIGNED.resolve("output"), again = output(dir, "calibrate", stored);
        assertSpectraKept(again, stored);
        String changes = table(output(dir, "compare", stored, again), "changes");
        assertThat(number("select count(*) from %s", changes)).isEqualTo(7168);
        assertThat(number("select count(ratio) from %s", changes)).isEqualTo(7158);
        assertThat(number("select max(abs(ratio - 1)) from %s", changes)).isLessThan(1e-3);
        assertThat(number("select sum(health_changed::int) from %s", changes)).isZero();
    }

    @Test
    void theSecondReleasesAlignmentAndConstantsRepeatItsReconstruction() {
        Path stored = ALIGNED.resolve("output");
        Path out = output(
                dir,
                "reconstruct",
                ALIGNED.resolve("events.parquet"),
                "--config",
                stored.resolve("alignment/detector.conf"),
                "--constants",
                stored);
        assertThat(number(
                        "select count(*) from %s a join %s b using (run, event, hit_index) where abs(a.x - b.x) < 1e-6",
                        table(out, "tracks"), table(stored, "tracks")))
                .isEqualTo(number("select count(*) from %s", table(stored, "tracks")));
        assertThat(rows("select n_skipped from %s order by run, event", table(out, "events")))
                .isEqualTo(rows("select n_skipped from %s order by run, event", table(stored, "events")));
        assertThat(number("select median(mips) from (select unnest(mips) as mips from %s)", table(out, "hits")))
                .isBetween(1.1, 1.4);
    }

    @Test
    void theConstantsOfVersionOneCanBeApplied() {
        Path stored = RELEASE.resolve("output");
        Path out = output(dir, "reconstruct", RELEASE.resolve("beam"), "--config", ECAL, "--constants", stored);
        assertThat(number("select median(mips) from (select unnest(mips) as mips from %s)", table(out, "hits")))
                .isBetween(1.1, 1.5);
    }

    private static double entries(Path output) {
        return number("select sum(entries) from %s", table(output, "mip_angles"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"events", "tracks", "vertices", "layers", "mip_spectra", "mip_channels", "mip_angles"})
    void everyColumnOfVersionOneIsStillWritten(String name) {
        assertThat(rows("select column_name, column_type from (describe from %s)", table(current, name)))
                .containsAll(rows("select column_name, column_type from (describe from %s)", table(FIRST, name)));
    }

    @Test
    void everyFieldAndSettingOfVersionOneIsStillRecorded() throws IOException {
        for (String part : new String[] {"", "/settings"}) {
            JsonNode today = manifest(current).at(part);
            assertThat(manifest(FIRST).at(part).fieldNames())
                    .toIterable()
                    .isNotEmpty()
                    .allMatch(today::has);
        }
    }

    @Test
    void aNewerVersionIsRefusedByName() throws IOException {
        Path newer = Files.createDirectory(dir.resolve("newer"));
        Files.writeString(
                newer.resolve(Manifest.NAME),
                "{\"program\": \"gemtrack\", \"program_version\": \"99.0\", \"format_version\": 99}");
        run("calibrate", newer, "--output", dir.resolve("never"))
                .refused(newer.toString(), "format version 99", "gemtrack 99.0", "Upgrade");
    }

    /** Asserts that every stored column of the spectra is in a later output, with the same rows. */
    private static void assertSpectraKept(Path later, Path stored) {
        String columns =
                String.join(", ", rows("select column_name from (describe from %s)", table(stored, "mip_spectra")));
        assertThat(rows(
                        "select %s from %s where kind <> 'run_channel' order by all",
                        columns, table(later, "mip_spectra")))
                .isNotEmpty()
                .isEqualTo(rows("from %s order by all", table(stored, "mip_spectra")));
    }
}
