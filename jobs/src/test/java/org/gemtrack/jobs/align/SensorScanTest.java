package org.gemtrack.jobs.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SensorScanTest {
    private static final String ROLES = "--set detector.under-test=3 --set detector.time-reference=7";

    @TempDir
    static Path dir;

    private static Path scan, studied, conf;

    @BeforeAll
    static void studyAThresholdScan() {
        scan = output(dir, "simulate scan --events 3000");
        studied = output(dir, "reconstruct", scan, "--align --tables crossings", ROLES);
        conf = studied.resolve("alignment/detector.conf");
    }

    private static Gemtrack attempt(Object input, String options) {
        return run(
                "reconstruct",
                input,
                options,
                "--output",
                dir.resolve(UUID.randomUUID().toString()));
    }

    private static Path changed(String columns) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "select * " + columns + " from " + table(scan, "events") + " where run = 1");
    }

    @Test
    void theTablesAgreeWithTheTruthAndWithEachOther() throws IOException {
        assertThat(numbers(
                        "select greatest(abs(s.cluster_size - t.cluster_size) / cluster_size_error, abs(s.charge - t.charge) / charge_error) from %s s join '%s' t using (run)",
                        table(studied, "sensors"), scan.resolve("_truth.csv")))
                .hasSize(5)
                .allMatch(pull -> pull < 4);
        List<String> tests =
                rows("select run, tracks, hits from %s where layer = 3 order by run", table(studied, "layers"));
        assertThat(rows(
                        "select run, sum(tracks), sum(hits) from %s group by run order by run",
                        table(studied, "pixel_maps")))
                .isEqualTo(tests);
        assertThat(rows(
                        "select run, count(*), count(charge) from %s where layer = 3 and tested group by run order by run",
                        table(studied, "crossings")))
                .isEqualTo(tests);
        assertThat(rows("select distinct failure from %s where efficiency is null", table(studied, "pixel_maps")))
                .containsExactly("fewer than 5 tracks crossed it");
        assertThat(manifest(studied).path("warnings")).isEmpty();
    }

    @Test
    void theStoredResponsesRepeatTheStudyInOtherPartitions() {
        Path parts = dir.resolve("parts");
        rows(
                "copy (select *, event %% 7 as part from %s) to '%s' (format parquet, partition_by part)",
                table(scan, "events"), parts);
        assertSame(
                output(dir, "reconstruct", parts, "--tables crossings --config", conf),
                studied,
                "sensors",
                "pixel_maps",
                "crossings");
    }

    @Test
    void withoutAReferenceTheFastPlaneIsNamed() {
        assertThat(attempt(changed(""), "--set detector.time-reference=[] --config " + conf)
                        .succeeded()
                        .out())
                .contains("set detector.time-reference = [7]");
    }

    @Test
    void aSensorWithoutEnergiesHasSizesAndNoCharges() {
        Path out =
                output(dir, "reconstruct", changed("exclude (energy)"), "--set detector.response=none --config", conf);
        assertThat(rows(
                        "select cluster_size between 1.8 and 2.1, charge, charge_mpv, failure like '%%no charges%%' from %s",
                        table(out, "sensors")))
                .containsExactly("true|null|null|true");
    }

    @Test
    void negativeSignalsAreNamedAndCanBeTurned() {
        Path negative = changed("replace (list_transform(energy, (e, k) -> if(layer[k] = 3, -e, e)) as energy)");
        assertThat(attempt(negative, "--config " + conf).succeeded().out())
                .contains("negative", "input.negative-layers");
        assertThat(rows(
                        "from %s",
                        table(
                                output(dir, "reconstruct", negative, "--set input.negative-layers=3 --config", conf),
                                "sensors")))
                .isEqualTo(rows("from %s where run = 1", table(studied, "sensors")));
    }

    @Test
    void aReferenceMustBeALayerThatIsNotUnderTest() {
        attempt(scan, "--align --set detector.under-test=3 --set detector.time-reference=3")
                .refused("detector.time-reference", "3");
        attempt(scan, "--align --set detector.under-test=3 --set detector.time-reference=9")
                .refused("detector.time-reference", "no layer 9");
    }
}
