package org.gemtrack.jobs.align;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.jobs.config.CorryvreckanGeometry;
import org.gemtrack.jobs.config.SettingsSource;
import org.gemtrack.jobs.config.UserError;
import org.gemtrack.stats.Vector2;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The hits here are worked out by hand from Corryvreckan's conventions, and share no code with the reader. */
class GeometryTest {
    @TempDir
    static Path dir;

    private static Path hits;

    /** Takes how far the sensor c is said to be from where it is, in mm. The first three are turned over, and all are tilted by 20°. */
    private static Path geometry(double error) throws IOException {
        var text = new StringBuilder("# A telescope\n[tlu]\ntype = \"TLU\"\nrole = auxiliary\n");
        for (int layer = 0; layer < 6; layer++) {
            text.append(String.format(
                    Locale.ROOT,
                    "%n[%c]%ntype = \"Timepix3\" # all alike%nnumber_of_pixels = 256, 200%npixel_pitch = 55um,0.04%nposition = %smm, 500um, %dcm%norientation = 0,%ddeg,0%n%s",
                    'a' + layer,
                    layer == 2 ? 1 + error : 1,
                    3 * layer,
                    layer < 3 ? 200 : 20,
                    layer == 0
                            ? "role = \"reference\"\nmask_file = \"mask.txt\"\n"
                            : layer == 4
                                    ? "role = dut\nroi = [0, 0], [0, 199], [255, 199], [255, 0]\ncalibration_file = tot.txt\n"
                                    : ""));
        }
        Files.writeString(dir.resolve("mask.txt"), "p\t7\t9\nc 255\n");
        return Files.writeString(dir.resolve(UUID.randomUUID() + ".geo"), text);
    }

    @BeforeAll
    static void fireABeamAlongZ() {
        hits = write(dir.resolve("hits.parquet"), """
   with track as (select e, list_transform(range(4), lambda i: hash(concat_ws(' ', e, i)) % 100000 / 100000 - 0.5) as u from range(1500) t(e)),
   hit as (select e as event, chr(97 + k::int) as detector, round((8 * u[1] + u[3] * k / 20) / cos(radians(if(k < 3, 200, 20))) / 0.055 + 127.5)::int as "column",
     round((6 * u[2] + u[4] * k / 20) / 0.04 + 99.5)::int as "row" from track, range(6) l(k))
   from hit union all select e, 'a', 7, 9 from track union all select e, 'tlu', 0, 0 from track""");
    }

    private static void assertBeamAlongZ(Path output) {
        assertThat(number("select count(*) from %s where n_hits = 6", table(output, "tracks")))
                .isGreaterThan(1480);
        assertThat(number(
                        "select max(abs(t.x - 1 - 8 * (hash(concat_ws(' ', event, 0)) %% 100000 / 100000 - 0.5))) from %s t",
                        table(output, "tracks")))
                .isLessThan(0.15);
        assertThat(number("select avg(dxdz) from %s", table(output, "tracks"))).isCloseTo(0, within(1e-3));
    }

    @Test
    void aGeometryIsUsedAsItIs() throws IOException {
        Path out = dir.resolve("plain");
        assertThat(run("reconstruct", hits, "--geometry", geometry(0), "--output", out)
                        .succeeded()
                        .err())
                .contains("calibration_file of e is ignored");
        assertBeamAlongZ(out);
        assertThat(rows("select distinct n_skipped from %s", table(out, "events")))
                .containsExactly("2");
        assertThat(rows("select layer from %s", table(out, "sensors"))).containsExactly("4");
    }

    @Test
    void itsMaterialsAndPassivePlanesScatter() throws IOException {
        Path plain = geometry(0),
                thick =
                        Files.writeString(
                                dir.resolve("thick.geo"),
                                Files.readString(plain).replace("# all alike", "\nmaterial_budget = 0.05")),
                slab =
                        Files.writeString(
                                dir.resolve("slab.geo"),
                                Files.readString(plain)
                                        + "\n[slab]\nrole = passive\nposition = 0, 0, 75mm\nmaterial_budget = 0.5\n");
        ToDoubleFunction<Path> chi2 = file -> number(
                "select avg(chi2) from %s",
                table(output(dir, "reconstruct", hits, "--set beam.momentum=2 --geometry", file), "tracks"));
        double straight = chi2.applyAsDouble(plain);
        assertThat(chi2.applyAsDouble(thick)).isLessThan(0.8 * straight);
        assertThat(chi2.applyAsDouble(slab)).isLessThan(0.8 * straight);
    }

    @Test
    void anAlignmentStartsFromItAndIsHandedBack() throws IOException {
        Path out = output(dir, "reconstruct", hits, "--align --set align.beam=0,0,1 --geometry", geometry(0.7)),
                back = out.resolve("alignment/corryvreckan.geo");
        assertBeamAlongZ(out);
        assertThat(number("select shift_x from %s where layer = 2", table(out, "alignment/layers")))
                .isCloseTo(-0.7, within(0.02));
        assertThat(Files.readString(back))
                .contains(
                        "[tlu]\ntype = \"TLU\"",
                        "type = \"Timepix3\"",
                        "roi = [0, 0], [0, 199], [255, 199], [255, 0]",
                        "number_of_pixels = 256, 200",
                        "role = \"dut\"");
        assertThat(Files.readAllLines(out.resolve("alignment/mask_a.txt")))
                .hasSize(201)
                .contains("p\t7\t9", "p\t255\t199");
        assertSame(
                output(dir, "reconstruct", hits, "--config", out.resolve("alignment/detector.conf")),
                out,
                "tracks",
                "events");
        assertThat(number(
                        "select max(abs(a.x - b.x) + abs(a.y - b.y)) from %s a join %s b using (event)",
                        table(output(dir, "reconstruct", hits, "--geometry", back), "tracks"), table(out, "tracks")))
                .isLessThan(2e-3);
    }

    @Test
    void listsWithoutAnEventNumberAndTextAreReadToo() throws IOException {
        Path lists = write(
                dir.resolve("lists.parquet"),
                "select list(columns(* exclude (event))) from '" + hits + "' group by event");
        for (Path input : List.of(lists, write(dir.resolve("hits.csv"), "from '" + hits + "'", "format csv"))) {
            assertThat(number(
                            "select count(*) from %s",
                            table(output(dir, "reconstruct", input, "--geometry", geometry(0)), "tracks")))
                    .isEqualTo(1500);
        }
    }

    @Test
    void settingsAloneCanPlacePixels() throws IOException {
        Path pixels = write(
                dir.resolve("numbers.parquet"),
                "select 1 as event, k as layer, 10 + 2 * k as \"column\", 5 as \"row\" from range(4) t(k)");
        Path settings = Files.writeString(
                dir.resolve("pixels.conf"),
                "detector { pitch = 0.5, layers { 0.depth = 0, 1.depth = 10, 2.depth = 20, 3.depth = 30 } }\nfit { resolution = 0.1, min-hits = 4 }");
        assertThat(rows(
                        "select round(x, 3), round(y, 3), round(z, 3), round(dxdz, 3) from %s",
                        table(output(dir, "reconstruct", pixels, "--config", settings), "tracks")))
                .containsExactly("6.5|2.5|15.0|0.1");
        run("reconstruct", pixels, "--output", dir.resolve("never")).refused("cannot be placed", "--geometry");
    }

    @Test
    void aSensorThatTheGeometryLacksIsNamed() throws IOException {
        Path other = write(
                dir.resolve("other.parquet"),
                "select * replace (replace(detector, 'f', 'g') as detector) from '" + hits + "'");
        run("reconstruct", other, "--geometry", geometry(0), "--output", dir.resolve("never"))
                .refused("hits of \"g\"", "a, b, c, d, e, f");
    }

    /** The places are those that Corryvreckan gives the pixel 3, 200. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "xyz; 11deg, 190deg, 33deg; 5.024531; 4.007884; -1.733995",
                "zyx; 100deg, 0.3, 170deg; -0.592438; 5.051413; -1.743552",
                "zxz; 20deg, 30deg, 700mrad; -0.335821; 4.862579; -2.533546"
            })
    void theOrientationModesAreCorryvreckans(String mode, String angles, double x, double y, double z) {
        String text =
                "[a]\nnumber_of_pixels = 256 256\npixel_pitch = 55um,40um\nposition = 1, -2, 0\norientation_mode = "
                        + mode + "\norientation = " + angles;
        Plane frame = new SettingsSource()
                .addGeometry(new CorryvreckanGeometry("a.geo", text, false))
                .settings()
                .detector()
                .description(Axes.of(0, 0, 1), Map.of(), null)
                .given(SensorId.of(0))
                .nominal();
        double[] at = frame.about(new Vector2(-124.5 * 0.055, 72.5 * 0.04));
        assertThat(new double[] {at[0], at[3], at[6]}).containsExactly(new double[] {x, y, z}, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "pixel_pitch = 18,4um, 18,4um; :4: pixel_pitch",
                "position = 0, 0, 3in; in cm, dm, km, m, mm, nm, um",
                "orientation = 0, 90deg, 0; along the beam",
                "coordinates = hexagonal; only cartesian",
                "[A]; is there twice",
                "role = boss; expected none",
                "stray words; a.geo:4"
            })
    void aFaultIsNamedWithItsLine(String line, String message) {
        assertThatThrownBy(() -> new CorryvreckanGeometry(
                        "a.geo", "[a]\nnumber_of_pixels = 2, 2\npixel_pitch = 1, 1\n" + line, false))
                .isInstanceOf(UserError.class)
                .hasMessageContaining(message);
    }

    @Test
    void aResolutionThatIsGivenReplacesTheGeometrys() throws IOException {
        ToDoubleFunction<Path> chi2 = out -> number("select avg(chi2) from %s where n_hits = 6", table(out, "tracks"));
        Path geometry = geometry(0);
        assertThat(chi2.applyAsDouble(output(dir, "reconstruct", hits, "--resolution 0.03 --geometry", geometry))
                        / chi2.applyAsDouble(
                                output(dir, "reconstruct", hits, "--resolution 0.06 --geometry", geometry)))
                .isCloseTo(4, within(0.1));
    }

    @Test
    void pixelsKeepTheirNumbersWhereTheBeamLightsOnlySome() throws IOException {
        Path lit = write(
                dir.resolve("lit.parquet"),
                "select event, ascii(detector) - 97 as layer, if(\"column\" = 7, 507, \"column\" + 400) as \"column\", if(\"column\" = 7, 99, \"row\") as \"row\" from '"
                        + hits + "' where detector != 'tlu'");
        Path settings = Files.writeString(
                dir.resolve("lit.conf"),
                "detector { pitch = [0.055, 0.04], layers { 0.depth = 0, 1.depth = 30, 2.depth = 60, 3.depth = 90, 4.depth = 120, 5.depth = 150, 5.pixels = [1024, 512] } }");
        Path alignment = output(dir, "align", lit, "--config", settings).resolve("alignment");
        assertThat(alignment.resolve("mask_layer_0.txt")).hasContent("p\t507\t99");
        assertThat(alignment.resolve("corryvreckan.geo")).content().contains("number_of_pixels = 1024, 512");
    }

    @Test
    void stripsAreTrackedIfTheyAreNotAllParallel() throws IOException {
        Path strips = write(
                dir.resolve("strips.parquet"),
                "select e as event, 'p' || k as detector, 10 + e + k // 2 as \"column\", 0 as \"row\" from range(40) a(e), range(8) b(k)");
        IntFunction<String> turned = degrees -> IntStream.range(0, 8)
                .mapToObj(k -> "[p" + k + "]\nnumber_of_pixels = 256, 1\npixel_pitch = 55um, 14mm\nposition = 0, 0, "
                        + 20 * k + "\norientation = 0, 0, " + k % 2 * degrees + "deg\n")
                .collect(Collectors.joining());
        Path crossed = Files.writeString(dir.resolve("crossed.geo"), turned.apply(90)),
                parallel = Files.writeString(dir.resolve("parallel.geo"), turned.apply(180));
        assertThat(number(
                        "select count(*) from %s where n_hits = 8",
                        table(output(dir, "reconstruct", strips, "--geometry", crossed), "tracks")))
                .isEqualTo(40);
        run("reconstruct", strips, "--geometry", parallel, "--output", dir.resolve("never"))
                .refused("are parallel");
    }
}
