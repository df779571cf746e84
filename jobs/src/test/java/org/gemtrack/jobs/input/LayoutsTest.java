package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.conf;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Every way of storing the same hits gives the tables of the clean file. */
class LayoutsTest {
    private static final String LISTS = "x, y, z, layer, chip, channel, energy";

    @TempDir
    static Path dir;

    private static String events;
    private static String hits;
    private static Path expected;

    @BeforeAll
    static void reconstructTheCleanFile() {
        // Sixteenths are exact in single precision and in text.
        Path simulated = output(dir, "simulate pads --events 300");
        events = "'"
                + write(
                        dir.resolve("clean.parquet"),
                        "select run, event, "
                                + LISTS.replaceAll(
                                        "x|\\by|energy",
                                        "list_transform($0, lambda v: (round(16 * v) / 16)::float) as $0")
                                + " from " + table(simulated, "events") + " where len(x) > 0")
                + "'";
        hits = "(select run, event, generate_subscripts(x, 1) as i, unnest(columns(['" + LISTS.replace(", ", "', '")
                + "'])) from " + events + ")";
        expected = reconstruct(dir.resolve("clean.parquet"));
    }

    private static Path reconstruct(Object... inputs) {
        return output(
                dir,
                Stream.concat(Stream.of("reconstruct", "--config", ECAL), Stream.of(inputs))
                        .toArray());
    }

    private static Path file(String extension) {
        return dir.resolve(UUID.randomUUID() + extension);
    }

    private static void assertClean(Object... inputs) {
        assertSame(reconstruct(inputs), expected, "events", "tracks", "layers");
    }

    @Test
    void aListOfStructs() {
        assertClean(write(
                file(".parquet"),
                "select run, event, list(struct_pack(" + LISTS + ") order by i) as hits from " + hits
                        + " group by all"));
    }

    @Test
    void rowsOfHitsWhoseEventsAreInterleavedAndSpreadOverFiles() {
        assertClean(
                write(file(".parquet"), "from " + hits + " where i <= 3 order by i, hash(event)"),
                write(file(".csv.gz"), "from " + hits + " where i > 3 order by i, event desc", "format csv"));
    }

    @Test
    void rowsOfHitsInAnyOrderGiveTheSameTracks() {
        Path out = reconstruct(write(file(".parquet"), "from " + hits + " order by hash(event, i)"));
        String query = "select event, n_hits, x, y, dx, dy, chi2 from %s order by all";
        assertThat(rows(query, table(out, "tracks"))).isEqualTo(rows(query, table(expected, "tracks")));
    }

    @Test
    void filesWhoseTypesCasesAndLayoutsDiffer() {
        assertClean(
                write(
                        file(".parquet"),
                        "select run::utinyint as run, event::int as event, x::double[] as X, y as Y, z::smallint[] as z, layer::ubigint[] as Layer, chip::tinyint[] as chip, channel::uinteger[] as channel, energy::decimal(12, 4)[] as ENERGY from "
                                + events + " where event < 100"),
                write(
                        file(".parquet"),
                        "from " + events + " where event between 100 and 199",
                        "format parquet, parquet_version v2, compression zstd"),
                write(
                        file(".tsv"),
                        "from " + hits + " where event >= 200 order by event, i",
                        "format csv, delimiter '\t'"));
    }

    @Test
    void runFolders() {
        assertClean(write(file(""), "from " + events, "format parquet, partition_by run"));
    }

    @Test
    void unsignedKeysKeepAllTheirBits() {
        Path out = reconstruct(write(
                file(".parquet"),
                "select * replace (18446744073709551615::ubigint - event::ubigint as event) from " + events));
        assertThat(rows("select max(event) from %s", table(out, "events"))).containsExactly("18446744073709551615");
    }

    @Test
    void aSpreadsheetsExport() throws IOException {
        Path csv = write(file(".csv"), "from " + hits + " order by event, i", "format csv, delimiter ';'");
        String text = "\ufeffRun 7, Genève\r\n\r\n"
                + Files.readString(csv).replace('.', ',').replace("\n", "\r\n") + ";;;\r\n";
        assertClean(Files.writeString(csv, text, StandardCharsets.UTF_16LE));
    }

    /** Returns the events as the event builder writes them, with two hits after each that must not be selected. */
    private static Path built(String key, String z, String signal, String flags) {
        return write(
                file(".parquet"),
                "select " + key + ", x || [x[1], x[1]] as hit_x, y || [y[1], y[1]] as hit_y, " + z
                        + " || [1, 2] as hit_z, layer || [20, 21] as hit_slab, chip || [0, 0] as hit_chip, channel || [0, 0] as hit_chan, energy || [50, 50] as "
                        + signal + ", " + flags + " from (select *, list_transform(x, lambda v: 0) as zeros from "
                        + events + ")");
    }

    @ParameterizedTest
    @ValueSource(ints = {2017, 2022, 2026})
    void theEventBuildersLayouts(int year) {
        String flags = "list_transform(zeros || [1, 0], lambda v: 1 - v) as hit_isHit, zeros || [0, 1] as hit_isMasked";
        Path input = switch (year) {
            case 2017 -> built("event", "list_transform(z, lambda v: (v / 15)::int)", "hit_hg", flags);
            case 2022 -> built("run as id_run, event // 7 as cycle, event % 7 as event", "z", "hit_energy", flags);
            default ->
                built(
                        "run, event",
                        "list_transform(z, lambda v: -v)",
                        "hit_energy",
                        "(zeros || [1, 1])::boolean[] as hit_ismasked");
        };
        Path out = output(dir, "reconstruct", input, "--config", conf("siw-ecal-" + year));
        String query = "select hit_index, round(x, 4), round(abs(dxdz), 6), round(chi2, 4) from %s order by all";
        assertThat(rows(query, table(out, "tracks"))).isEqualTo(rows(query, table(expected, "tracks")));
        assertThat(rows("select distinct n_skipped from %s", table(out, "events")))
                .containsExactly("2");
    }

    @Test
    void offsetsAndPedestalsUndoAShift() {
        Path shifted = write(
                file(".parquet"),
                "select * replace (x + 2 * layer as x, energy::double + 300 + channel as energy) from " + hits
                        + " order by event, i");
        Path pedestals = write(
                file(".csv"),
                "select distinct layer, chip, channel, 300 + channel as pedestal from " + hits,
                "format csv");
        Path out = reconstruct(
                shifted, "--set input.offsets.x=0,-2,-4,-6,-8,-10,-12", "--set=input.pedestals=" + pedestals);
        assertSame(out, expected, "tracks");
        // The greatest signal is kept as it was read, since that is what clips.
        final String spectra = "select * exclude (greatest) from %s order by all";
        assertThat(rows(spectra, table(out, "mip_spectra")))
                .isNotEmpty()
                .isEqualTo(rows(spectra, table(expected, "mip_spectra")));
    }

    @Test
    void eventsThatFailASelectionAreCounted() throws IOException {
        String selection = "--set=input.select-events=run between 2 and 3 and EVENT % 2 = 0";
        Path out = reconstruct(dir.resolve("clean.parquet"), selection);
        assertThat(rows("from %s order by all", table(out, "events")))
                .isNotEmpty()
                .isEqualTo(rows("from %s where run > 1 and event %% 2 = 0 order by all", table(expected, "events")));
        assertThat(manifest(out).path("deselected_events").asLong())
                .isEqualTo((long) number("select count(*) from %s where run = 1 or event %% 2 = 1", events));
        assertSame(
                reconstruct(write(file(".parquet"), "from " + hits + " order by event, i"), selection), out, "events");
    }

    @Test
    void aSelectionOfEventsCanLookAtTheirLists() {
        Path out = reconstruct(
                dir.resolve("clean.parquet"),
                "--set=input.select-events=size(x) = 7 and not exists(energy, e -> e > 90)");
        assertThat(rows("select event from %s order by 1", table(out, "events")))
                .isNotEmpty()
                .isEqualTo(rows("select event from %s where len(x) = 7 and list_max(energy) <= 90 order by 1", events));
    }
}
