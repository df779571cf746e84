package org.gemtrack.jobs.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.assertSame;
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
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AlignTest {
    private static final String[] TABLES = {"events", "tracks", "layers", "hits", "crossings"};

    @TempDir
    static Path dir;

    private static Path simulated, aligned;
    private static String events;

    @BeforeAll
    static void alignATelescope() {
        simulated = output(dir, "simulate telescope --events 1500");
        events = table(simulated, "events");
        aligned = output(dir, "reconstruct", simulated, "--align --tables hits,crossings");
    }

    private static Path conf(Path output) {
        return output.resolve("alignment/detector.conf");
    }

    /** Writes a row for each hit, changed by a query over the table {@code hit}. */
    private static Path hits(String query) {
        return write(
                dir.resolve(UUID.randomUUID() + ".parquet"),
                "with hit as (select run, event, unnest(layer) as layer, unnest(x) as x, unnest(y) as y, unnest(z) as z from "
                        + events + ") " + query);
    }

    private static Gemtrack attempt(Object... arguments) {
        return run(Stream.concat(
                        Arrays.stream(arguments), Stream.of("--output", dir.resolve("out-" + UUID.randomUUID())))
                .toArray());
    }

    @Test
    void oneCommandFindsTheTracksOfARawRun() throws IOException {
        String particles = """
                (with hit as (select event, unnest(truth_track) as truth, unnest(track) as track, unnest(s.layer) as layer
                              from %s s join %s using (event))
                 select count(distinct layer) as layers, count(distinct track) as tracks,
                        count(distinct layer) filter (track is not null) as held
                 from hit where truth >= 0 group by event, truth having layers >= 6)""".formatted(events, table(aligned, "hits"));
        assertThat(number("select count(*) from %s", particles)).isGreaterThan(5000);
        assertThat(number("select avg((tracks = 1 and held >= layers - 1)::int) from %s", particles))
                .isGreaterThan(0.995);
        assertThat(numbers("select efficiency from %s", table(aligned, "layers")))
                .hasSize(7)
                .allSatisfy(efficiency -> assertThat(efficiency).isBetween(0.972, 0.988));
        assertThat(manifest(aligned).path("warnings")).isEmpty();
    }

    @Test
    void theTableOfLayersAgreesWithTheTruth() {
        String layers = table(aligned, "alignment/layers"), truth = "'" + simulated.resolve("_layers.csv") + "'";
        String both = layers + " a join " + truth + " t using (layer)";
        assertThat(rows("select layer, mirrored from %s order by layer", layers))
                .hasSize(7)
                .isEqualTo(rows("select layer, mirrored from %s order by layer", truth));
        assertThat(numbers("select abs(a.tilt_y - t.tilt_y) from %s", both))
                .allSatisfy(miss -> assertThat(miss).isLessThan(0.01));
        assertThat(numbers("select abs(a.scattering / t.scattering - 1) from %s", both))
                .allSatisfy(miss -> assertThat(miss).isLessThan(0.1));
        assertThat(numbers("select hot_channels from %s", layers)).containsOnly(12.0);
        assertThat(rows(
                        "select layer, tilt_y_error, assumed from %s where (tilt_y_error is null) is distinct from list_contains(assumed, 'tilt')",
                        layers))
                .as("a tilt has an error unless it is assumed")
                .isEmpty();
    }

    @Test
    void aCrossingPlusItsResidualIsTheClusterInHits() {
        String crossings = table(aligned, "crossings");
        assertThat(number(
                        "select max(abs(c.x + residual_x - list_avg(list_transform(hit_index, i -> h.x[i + 1])))) from %s c join %s h using (run, event)",
                        crossings, table(aligned, "hits")))
                .isLessThan(1e-9);
        assertThat(number("select stddev(pull_y) from %s where abs(pull_y) < 4", crossings))
                .isCloseTo(1, within(0.1));
        assertThat(number("select count(*) from %s where (residual_x is null) <> (hit_index is null)", crossings))
                .isZero();
        assertThat(number("select max(abs(local_y)) from %s where tested", crossings))
                .isLessThan(6);
        assertThat(number("select count(*) from %s where not tested", crossings))
                .isPositive();
    }

    @Test
    void aMovedFolderGivesTheSameTables() throws IOException {
        Path mask = Files.writeString(dir.resolve("layers.txt"), "layer\n6\n");
        Path first = output(
                dir,
                "reconstruct",
                simulated,
                "--align --tables hits,crossings --set input.mask=" + mask,
                "--set input.offsets.x=0,0,1,0,0,0,0");
        Path moved = Files.move(first.resolve("alignment"), dir.resolve("else where"));
        Files.delete(mask);
        assertSame(
                output(
                        dir,
                        "reconstruct",
                        simulated,
                        "--tables hits,crossings --config",
                        moved.resolve("detector.conf")),
                first,
                TABLES);
        assertThat(manifest(first).at("/alignment/left_out").toString()).isEqualTo("[6]");
    }

    @Test
    void neitherPartitionsNorTheOrderOfHitsMatter() throws IOException {
        Path shuffled = dir.resolve("shuffled");
        rows(
                "copy (select *, hash(x, y) %% 5 as part from '%s' order by hash(y, event)) to '%s' (format parquet, partition_by part)",
                hits("from hit"), shuffled);
        assertThat(conf(output(dir, "align", shuffled))).hasSameTextualContentAs(conf(aligned));
    }

    @Test
    void aValueThatIsSetIsKeptAndOneThatIsDeletedIsLearned() throws IOException {
        Path edited = Files.createDirectories(dir.resolve("edited")).resolve("detector.conf");
        Files.copy(aligned.resolve("alignment/hot-channels.csv"), edited.resolveSibling("hot-channels.csv"));
        Files.writeString(
                edited, Files.readString(conf(aligned)).replaceFirst("(?s)(layers\\.2 \\{.*?)shift = [^\n]*", "$1"));
        String again = table(output(dir, "align", simulated, "--config", edited), "alignment/layers");
        assertThat(rows("select shift_x_error from %s where layer = 1", again)).containsExactly("null");
        assertThat(number("select shift_x_error from %s where layer = 2", again))
                .isPositive();
        assertThat(numbers(
                        "select abs(a.shift_x - b.shift_x) / a.shift_x_error from %s a join %s b using (layer) where layer in (1, 2)",
                        table(aligned, "alignment/layers"), again))
                .hasSize(2)
                .allSatisfy(pull -> assertThat(pull).isLessThan(1));
    }

    @Test
    void aLayerUnderTestIsProbedByTracksThatItHasNoPartIn() {
        Path out = output(dir, "reconstruct", simulated, "--set detector.under-test=3 --config", conf(aligned));
        Path without = output(
                dir,
                "reconstruct",
                hits("from hit where layer <> 3"),
                "--set detector.under-test=3 --config",
                conf(aligned));
        final String tracks = "select event, chi2, dx, x from %s order by all";
        assertThat(rows(tracks, table(out, "tracks"))).isEqualTo(rows(tracks, table(without, "tracks")));
        assertThat(number("select efficiency from %s where layer = 3", table(out, "layers")))
                .isCloseTo(0.98, within(0.008));
    }

    @Test
    void hotPadsAreMaskedAndStayNoisy() {
        Path pads = write(
                dir.resolve("hot.parquet"),
                "select run, event, list_append(layer, 2) as layer, list_append(x, 3.8::float) as x, list_append(y, 3.8::float) as y,"
                        + " list_append(z, 30::float) as z, list_append(chip, 10) as chip, list_append(channel, 0) as channel,"
                        + " list_append(energy, 40::float) as energy from "
                        + table(output(dir, "simulate pads --events 3000"), "events"));
        Path out = output(dir, "reconstruct", pads, "--align --config", ECAL);
        for (Path calibrated : List.of(out, output(dir, "calibrate", out))) {
            assertThat(rows(
                            "select layer, chip, channel, source from %s where health = 'noisy'",
                            table(calibrated, "mip_channels")))
                    .containsExactly("2|10|0|masked");
        }
    }

    @Test
    void aRawRunWithoutAlignIsToldToUseIt() {
        assertThat(attempt("reconstruct", simulated).succeeded().out())
                .contains("correlated, but not lined up", "--align");
        assertThat(attempt(
                                "reconstruct",
                                hits("select * replace (x + (layer = 4)::int as x) from hit"),
                                "--config",
                                conf(aligned))
                        .succeeded()
                        .out())
                .contains("Layer 4 is 1 input units from its place in run 1", "do not suit this input");
    }

    @Test
    void aLayerThatMovesIsPlacedInTime() {
        Path drifting = hits("select * replace (x + if(layer = 2 and event >= 1152, 0.02, 0) as x) from hit");
        assertThat(attempt("reconstruct", drifting, "--config", conf(aligned))
                        .succeeded()
                        .out())
                .contains("Layer 2 is 0.02 input units from its place in run 1, event 115");
        Path runs = hits(
                "select * replace (event // 300 as run, y + if(layer = 5 and event // 300 = 1, 0.04, 0) as y) from hit");
        assertThat(attempt("align", runs).succeeded().out())
                .contains("Layer 5 moves by 0.04 input units at the start of run 1");
    }

    @Test
    void settingsThatNameNoHitsAreSaidToBeUnused() {
        assertThat(attempt(
                                "reconstruct",
                                simulated,
                                "--set detector.layers.8.shift=1,0 --set detector.left-out=6 --config",
                                conf(aligned))
                        .succeeded()
                        .out())
                .contains("layers [8] under detector.layers were not used", "Layers [6] are not used");
        assertThat(attempt(
                                "reconstruct",
                                simulated,
                                "--set detector.layers.0.resolution=0.01",
                                "--set=input.select-events=event < 0")
                        .succeeded()
                        .out())
                .contains("No track was found");
    }

    @Test
    void aLayerThatTheDetectorLacksIsNamed() {
        assertThat(attempt(
                                "reconstruct",
                                hits("from hit union all select * replace (9 as layer) from hit where layer = 0"),
                                "--config",
                                conf(aligned))
                        .succeeded()
                        .out())
                .contains("layers [9] were left out");
    }

    @Test
    void whatCannotBeAlignedIsRefusedWithWhatWasSeen() {
        attempt("align", hits("select * exclude (layer) from hit")).refused("no layer column");
        attempt("align", hits("from hit where layer < 2")).refused("three layers", "only layers 0, 1");
        attempt("reconstruct --align", hits("from hit where event < 4")).refused("too few tracks", "4 events");
        attempt("align", hits("select * replace (event + 3 * layer as event) from hit"))
                .refused("not correlated", "out of step");
        attempt("align", simulated, "--set align.fixed=8").refused("align.fixed", "no layer 8");
        attempt("align", simulated, "--set detector.layers.3.shif=1,2").refused("detector.layers.3.shift");
        attempt("align", simulated, "--set detector.layers.3.shift=1").refused("two numbers");
        attempt("reconstruct", simulated, "--tables hit").refused("hits and crossings");
    }

    @Test
    void theOptionalTablesNeedNoAlignmentAndChangeNoTrack() {
        Path pads = output(dir, "simulate pads --events 600");
        Path out = output(dir, "reconstruct", pads, "--tables hits,crossings --config", ECAL);
        assertSame(out, output(dir, "reconstruct", pads, "--config", ECAL), "tracks", "layers");
        assertThat(number("select count(*) from %s", table(out, "crossings")))
                .isEqualTo(7 * number("select count(*) from %s", table(out, "tracks")));
        assertThat(number("select sum(list_count(track)) from %s", table(out, "hits")))
                .isEqualTo(number("select sum(n_hits) from %s", table(out, "tracks")));
    }
}
