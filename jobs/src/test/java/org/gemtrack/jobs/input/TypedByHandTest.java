package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files and settings as people type them. */
class TypedByHandTest {
    @TempDir
    Path dir;

    /** Twenty events of one track each, as lines of text under a header. */
    private List<String> lines(String more) throws IOException {
        return new ArrayList<>(Files.readAllLines(write(
                dir.resolve("all.csv"),
                "select e as event, e + 10 * i as x, 3 * i as y, 15 * i as z, i as layer" + more
                        + " from range(20) a(e), range(8) b(i) order by e, i",
                "format csv")));
    }

    private Gemtrack reconstruct(List<String> lines, Object... options) throws IOException {
        Path input = Files.write(dir.resolve("in.csv"), lines);
        return run(Stream.concat(
                        Stream.of("reconstruct --resolution 0.1 --overwrite --output", dir.resolve("out"), input),
                        Stream.of(options))
                .toArray());
    }

    private void assertFound(int events) {
        assertThat(rows(
                        "select count(*), count(*) filter (n_tracks = 1 and n_hits = 8) from %s",
                        table(dir.resolve("out"), "events")))
                .containsExactly(events + "|" + events);
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, CR, ''", "UTF-16, CRLF, ''", "UTF-16LE, LF, \ufeff", "UTF-8, CRLF, \ufeff"})
    void settingsAreReadInAnyEncodingAndLetterCase(String charset, String end, String mark) throws IOException {
        String text = mark
                + "# Mine\ninput.length-unit = MM\nfit.min-hits = Auto\ninput.mask = NONE\ninput.select-events = \"event < 12\"\n";
        Path settings = Files.write(
                dir.resolve("my.conf"),
                text.replace("\n", end.replace("CR", "\r").replace("LF", "\n")).getBytes(charset));
        reconstruct(lines(""), "--config", settings).succeeded();
        assertFound(12);
    }

    private Gemtrack reconstructWindows1252(List<String> lines, String settings) throws IOException {
        Charset windows = Charset.forName("windows-1252");
        return run(
                "reconstruct --resolution 0.1 --overwrite --output",
                dir.resolve("out"),
                Files.write(dir.resolve("in.csv"), lines, windows),
                "--config",
                Files.writeString(dir.resolve("my.conf"), settings, windows));
    }

    @Test
    void windows1252IsReadWhereItsLettersPlayNoPart() throws IOException {
        List<String> lines = lines(", 'Süd' as \"é\", 'Sød' as \"è\"");
        assertThat(reconstructWindows1252(lines, "# Télescope\ninput.select-events = \"event < 12\" // µ")
                        .succeeded()
                        .out())
                .contains("its name is not UTF-8");
        assertFound(12);
    }

    @Test
    void windows1252IsRefusedWhereItsLettersCount() throws IOException {
        reconstructWindows1252(lines(", if(e < 10, 'Süd', 'Sød') as run"), "")
                .refused("in.csv:2", "in column run is not UTF-8");
        reconstructWindows1252(lines(", 'a' as site"), "\ninput.select-events = \"site not in ('#1', 'Süd')\"")
                .refused("my.conf:2", "not UTF-8");
        reconstructWindows1252(lines(", '50°' as energy"), "").refused("energy", "save its file as UTF-8");
    }

    @Test
    void unitsAndTotalsArePassedOverWithARemark() throws IOException {
        List<String> lines = lines("");
        lines.add(1, ",mm,mm,[mm],");
        lines.add("Total,8312,1968.5,9840,");
        assertThat(reconstruct(lines).succeeded().out())
                .contains("in.csv:2 was taken for a row of units", "in.csv:163 was taken for a row of totals");
        assertFound(20);
        lines.add("20,1,1,1,1");
        reconstruct(lines).refused("in.csv:163", "followed by more data");
    }

    @Test
    void aColumnThatIsWhollyEmptyIsNoColumn() throws IOException {
        reconstruct(lines(", null as run, null as energy")).succeeded();
        assertFound(20);
        assertThat(dir.resolve("out/mip_channels")).doesNotExist();
    }

    @Test
    void aJobWithoutAUsableEventSaysSoFirst() throws IOException {
        assertThat(reconstruct(lines(", 0.5 + i as chip")).succeeded().out())
                .startsWith("No event is usable. The commonest reason, in 20 of 20: chip holds 0.5");
    }

    @Test
    void rowsForChannelsThatCannotExistAreReportedAndInventNothing() throws IOException {
        Path mask = Files.writeString(dir.resolve("mask.txt"), "layer chip\n70 0\n2 99\n");
        Path pedestals = Files.write(
                dir.resolve("pedestals.txt"),
                IntStream.range(0, 9).mapToObj(layer -> layer + " 0 5").toList());
        assertThat(reconstruct(
                                lines(", 0 as chip, 50 as energy"),
                                "--set=input.mask=" + mask,
                                "--set=input.pedestals=" + pedestals)
                        .succeeded()
                        .out())
                .contains(
                        "mask.txt:2 names layer 70",
                        "mask.txt:3 names layer 2 chip 99",
                        "pedestals.txt:9 names layer 8");
        assertThat(rows("select max(layer), max(chip) from %s", table(dir.resolve("out"), "mip_channels")))
                .containsExactly("7|0");
    }

    @Test
    void aColumnThatMayBeTheEnergyIsPointedOut() throws IOException {
        assertThat(reconstruct(lines(", 50 as ADC")).succeeded().out()).contains("--set input.columns.energy=ADC");
    }
}
