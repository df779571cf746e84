package org.gemtrack.jobs.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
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
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A raw calorimeter in a narrow beam, with showers and with hot and dead pads. */
class RealBeamTest {
    @TempDir
    static Path dir;

    private static Path beam;
    private static Path whole;
    private static String detector;

    @BeforeAll
    static void calibrate() {
        beam = output(dir, "simulate calorimeter --events 60000 --angles 0,30");
        whole = output(dir, "reconstruct --align", beam, "--config", ECAL);
        detector = "--config " + whole.resolve("alignment/detector.conf");
    }

    private static Path some(String columns, String where) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "select " + columns + " from " + table(beam, "events") + " where " + where);
    }

    private static String channels(Path output) {
        return "(select c.*, g.mpv as gain from " + table(output, "mip_channels") + " c join '"
                + beam.resolve("_gains.csv") + "' g using (layer, chip, channel))";
    }

    @Test
    void showersAreRecordedAndTwoMuonsAreNone() {
        String events = table(whole, "events") + " join " + table(beam, "events") + " using (run, event)";
        assertThat(number("select avg(shower::int) from %s where truth_group = 0 and len(x) > 12", events))
                .isGreaterThan(0.98);
        assertThat(number("select avg(shower::int) from %s where truth_group = 2", events))
                .isLessThan(0.002);
    }

    @Test
    void errorsCoverTheGainsWhetherTheyAreOwnOrBorrowed() {
        for (String source : List.of("channel", "chip", "layer")) {
            assertThat(number(
                            "select sqrt(avg(((mpv - gain) / mpv_error) ** 2)) from %s where source = '%s' and gain > 0",
                            channels(whole), source))
                    .as(source)
                    .isCloseTo(1, within(0.2));
        }
    }

    @Test
    void onlyLitChannelsAreCalledDeadAndBadOnesHaveNoConstant() throws IOException {
        assertThat(rows("select distinct gain, mpv, source from %s where health = 'dead'", channels(whole)))
                .containsExactly("0.0|null|masked");
        assertThat(rows(
                        "select distinct health from %s where gain = 0 and greatest(abs(pad_u), abs(pad_v)) < 16",
                        channels(whole)))
                .containsExactly("dead");
        assertThat(number("select count(*) from %s where health = 'unlit'", channels(whole)))
                .isGreaterThan(5000);
        List<String> noisy = rows(
                "select concat_ws(' ', layer, chip, channel, '0 -10 0 0 0') from %s where health = 'noisy'",
                channels(whole));
        assertThat(noisy).hasSize(4);
        assertThat(Files.readAllLines(whole.resolve("mip_table.txt"))).containsAll(noisy);
    }

    @Test
    void withoutDeadChannelsTheLayersAreAsEfficientAsWithThemMasked() throws IOException {
        Path mask = Files.write(
                dir.resolve("dead.txt"),
                rows("select concat_ws(' ', layer, chip, channel) from %s where health = 'dead'", channels(whole)));
        Path masked = output(dir, "reconstruct", beam, detector, "--set=input.mask=" + mask);
        String both = table(whole, "layers") + " a join " + table(masked, "layers") + " b using (run, layer)";
        assertThat(number("select avg(a.efficiency_live - a.efficiency) from %s", both))
                .isGreaterThan(0.005);
        assertThat(number("select abs(avg(a.efficiency_live - b.efficiency)) from %s", both))
                .isLessThan(0.005);
    }

    @Test
    void aRunsOwnConstantsPutEveryWellLitChannelAtOneMip() {
        Path applied = output(dir, "reconstruct", beam, detector, "--constants", whole);
        String joined = table(beam, "events") + " e join " + table(applied, "hits") + " h using (run, event)";
        Path inMips = write(dir.resolve("mips.parquet"), "select e.* replace (h.mips as energy) from " + joined);
        String again = table(output(dir, "reconstruct", inMips, detector), "mip_channels")
                + " where entries >= 300 and source = 'channel'";
        assertThat(number("select count(mpv) / count(*) from %s having count(*) > 200", again))
                .isEqualTo(1);
        assertThat(number("select max(abs(mpv - 1) / mpv_error) from %s", again))
                .isLessThan(2);

        assertThat(number(
                        "select max(abs(e.mips - list_sum(h.mips))) from %s e join %s h using (run, event)",
                        table(applied, "events"), table(applied, "hits")))
                .isLessThan(1e-9);
        // The lowest 70% of a Landau of this width average 5% over its mode. The sensors are 0.32 mm thick.
        assertThat(numbers("select 0.32 * median(mips_per_length) from %s group by run", table(applied, "tracks")))
                .hasSize(2)
                .allSatisfy(mips -> assertThat(mips).isCloseTo(1.06, within(0.04)));
    }

    @Test
    void aTextTableServesTooAndAChannelThatItLacksIsCounted() throws IOException {
        Path text = Files.write(
                dir.resolve("table.txt"),
                Files.readAllLines(whole.resolve("mip_table.txt")).stream()
                        .filter(line -> !line.startsWith("3 "))
                        .toList());
        Path few = some("*", "event < 300"), out = dir.resolve("by-text");
        assertThat(run("reconstruct", few, detector, "--constants", text, "--output", out)
                        .succeeded()
                        .out())
                .contains("without a constant");
        String hits =
                "(select unnest(e.layer) as layer, unnest(chip) as chip, unnest(channel) as channel, unnest(energy) as energy, unnest(mips) as mips, unnest(h.x) as x from '"
                        + few + "' e join " + table(out, "hits") + " h using (run, event)) join "
                        + table(whole, "mip_channels") + " using (layer, chip, channel) where x is not null";
        assertThat(rows("select distinct mips from %s and layer = 3", hits)).containsExactly("null");
        assertThat(numbers("select abs(mips * mpv / energy - 1) from %s and layer <> 3", hits))
                .allSatisfy(miss -> assertThat(miss).isLessThan(1e-6));
        assertThat(number("select sum(n_uncalibrated) from %s", table(out, "events")))
                .isEqualTo(number("select count(*) from %s and layer = 3", hits))
                .isEqualTo(manifest(out).path("uncalibrated_hits").asDouble());
        run(
                        "reconstruct",
                        some("event, x, y, z, layer, energy", "event < 9"),
                        "--constants",
                        whole,
                        "--output",
                        dir.resolve("x"))
                .refused("need each hit's chip");
    }

    @Test
    void aTextTableOfChipZeroIsNotAppliedToOtherChips() throws IOException {
        Path text = Files.write(
                dir.resolve("chip-0.txt"),
                Files.readAllLines(whole.resolve("mip_table.txt")).stream()
                        .filter(line -> line.matches("\\d+ 0 .*"))
                        .toList());
        Path few = some("*", "event < 2000"), out = output(dir, "reconstruct", few, detector, "--constants", text);
        assertThat(rows(
                        "select distinct chip from (select unnest(chip) as chip, unnest(mips) as mips from '%s' join %s using (run, event)) where mips is not null",
                        few, table(out, "hits")))
                .containsExactly("0");
    }

    @Test
    void aCalibrationDoesNotDifferFromItsOwnTextTable() {
        String changes = table(output(dir, "compare", whole, whole.resolve("mip_table.txt")), "changes");
        assertThat(number("select sum(changed::int) from %s", changes)).isZero();
        assertThat(number("select sum(health_changed::int) from %s", changes)).isZero();
        assertThat(number("select count(*) from %s where health_before = 'dead'", changes))
                .isPositive();
    }

    @Test
    void anOutputThatAJobTakesItsDetectorOrConstantsFromIsNotReplaced() {
        run("reconstruct", beam, detector, "--overwrite --output", whole).refused("holds the input", "detector.conf");
        run("reconstruct", beam, "--constants", whole, "--overwrite --output", whole)
                .refused("holds the input");
    }

    @Test
    void aMaskedChipWithoutHitsIsMaskedWhereOtherLayersShowItsPlace() throws IOException {
        Path mask = Files.write(
                dir.resolve("chip.txt"),
                IntStream.range(0, 64).mapToObj(channel -> "3 15 " + channel).toList());
        Path without = some(
                "run, event, list_select(columns('^([xyz]|layer|chip|channel|energy)$'), list_filter(range(1, len(x) + 1), i -> layer[i] <> 3 or chip[i] <> 15))",
                "true");
        Path out = output(dir, "reconstruct --resolution 1.6 --min-hits 4 --set=input.mask=" + mask, without);
        assertThat(rows("select distinct health from %s where layer = 3 and chip = 15", table(out, "mip_channels")))
                .containsExactly("masked");
    }

    @Test
    void compareFindsTheChannelsThatChangedAndNoOthers() {
        List<String> lit = rows(
                "select concat_ws(',', layer, chip, channel) from %s where entries > 600 order by entries desc limit 2",
                table(whole, "mip_channels"));
        String at = "concat_ws(',', layer[i], chip[i], channel[i]) = '%s'";
        Path changed = some(
                "* replace ([if(" + at.formatted(lit.get(0))
                        + ", 1.15, 1) * energy[i] for i in range(1, len(x) + 1)] as energy, [if("
                        + at.formatted(lit.get(1)) + ", null, x[i]) for i in range(1, len(x) + 1)] as x)",
                "event % 2 = 1");
        Path before = output(dir, "reconstruct", some("*", "event % 2 = 0"), detector),
                after = output(dir, "reconstruct", changed, detector);
        String changes = table(output(dir, "compare", before, after), "changes");
        assertThat(rows("select concat_ws(',', layer, chip, channel) from %s where changed", changes))
                .containsExactly(lit.get(0));
        assertThat(number("select ratio from %s where changed", changes))
                .isCloseTo(1.15, within(3 * number("select ratio_error from %s where changed", changes)));
        assertThat(rows(
                        "select concat_ws(',', layer, chip, channel), health_after from %s where health_changed",
                        changes))
                .containsExactly(lit.get(1) + "|dead");
        assertThat(number("select stddev(pull) from %s where not changed", changes))
                .isCloseTo(1, within(0.15));
    }

    @Test
    void layersBehindStoppingParticlesGetNoEfficiencyAndARemark() {
        Path out = dir.resolve("stopped");
        Path stopping = some(
                "run, event, list_select(columns('^([xyz]|layer)$'), list_filter(range(1, len(x) + 1), i -> layer[i] <= 3 + event % 2 or truth_track[i] < 0))",
                "event < 8000");
        assertThat(run("reconstruct", stopping, detector, "--set fit.min-hits=3 --set fit.min-layers=3 --output", out)
                        .succeeded()
                        .out())
                .contains("stop before layers [4, 5, 6]");
        assertThat(numbers("select efficiency from %s where layer < 4", table(out, "layers")))
                .hasSize(4)
                .allSatisfy(efficiency -> assertThat(efficiency).isGreaterThan(0.88));
        assertThat(rows("select efficiency from %s where layer >= 4", table(out, "layers")))
                .containsExactly("null", "null", "null");
    }
}
