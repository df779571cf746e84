package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.input.Tracks.HITS;
import static org.gemtrack.jobs.input.Tracks.LISTS;
import static org.gemtrack.jobs.input.Tracks.assertFound;
import static org.gemtrack.jobs.input.Tracks.reconstruct;
import static org.gemtrack.jobs.input.Tracks.save;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
    @TempDir
    Path dir;

    private List<String> keys(String columns) {
        return rows("select %s from %s order by all", columns, table(dir.resolve("out"), "events"));
    }

    @Test
    void bytesThatAreNoTextStayApartAndComeBack() throws IOException {
        Path input =
                save(dir.resolve("in.parquet"), "select * replace (unhex(hex(200 + event)) as event) from " + HITS);
        assertFound(dir, reconstruct(dir, input), 20);
        assertThat(keys("hex(event)")).startsWith("C8", "C9").endsWith("DB");
    }

    @Test
    void aRunFolderAboveTheInputIsPartOfTheKey() throws IOException {
        assertFound(dir, reconstruct(dir, save(dir.resolve("run=3/raw/in.parquet"), "from " + LISTS)), 20);
        assertThat(keys("run, event")).startsWith("3|0", "3|1");
    }

    @ParameterizedTest
    @CsvSource({"csv,true", "parquet,true", "parquet,false"})
    void filesThatShareEventNumbersGetARemedyThatWorks(String kind, boolean byHit) throws IOException {
        for (int run = 1; run <= 2; run++) {
            save(dir.resolve("in/run" + run + "." + kind), "from " + (byHit ? HITS : LISTS));
        }
        assertThat(reconstruct(dir, dir.resolve("in")).succeeded().out())
                .contains("input.key = [file, event] and input.run = file");
        Gemtrack mended = reconstruct(dir, dir.resolve("in"), "--set input.key=[file,event] --set input.run=file");
        assertFound(dir, mended, 40);
        assertThat(rows("select distinct run from %s", table(dir.resolve("out"), "layers")))
                .hasSize(2);
        assertThat(mended.out()).doesNotContain("input.key");
        assertThat(keys("file, event")).contains("run1." + kind + "|0", "run2." + kind + "|19");
    }

    @Test
    void alignWarnsOfThemToo() throws IOException {
        for (int run = 1; run <= 2; run++) {
            save(dir.resolve("in/run" + run + ".parquet"), "from " + HITS);
        }
        assertThat(Gemtrack.run("align", dir.resolve("in"), "--output", dir.resolve("out"))
                        .err())
                .contains("In a sample, 20 events were put together", "input.key = [file, event]");
    }

    @Test
    void eventsWithoutNumbersAreKnownByFileAndRow() throws IOException {
        for (String folder : List.of("a", "b")) {
            save(dir.resolve("in/" + folder + "/tree.parquet"), "select * exclude (event) from " + LISTS);
        }
        assertFound(dir, reconstruct(dir, dir.resolve("in"), "--set=input.select-events=size(x) > 8"), 24);
        assertThat(keys("file, row")).startsWith("a/tree.parquet|8").endsWith("b/tree.parquet|19");
    }

    @Test
    void theBeamsEnergyInAFolderIsNotTheHits() throws IOException {
        for (String rows : List.of(LISTS, HITS)) {
            assertFound(
                    dir,
                    reconstruct(
                            dir, save(dir.resolve("energy=10/in.parquet"), "select * exclude (energy) from " + rows)),
                    20);
            assertThat(dir.resolve("out/mip_channels")).doesNotExist();
        }
    }

    @Test
    void theZOfAnotherListIsNotTheHits() throws IOException {
        String query =
                "select event, list(struct_pack(x, y) order by layer) as hits, [struct_pack(z := 1.0::double)] as mc from "
                        + HITS + " group by event";
        assertFound(dir, reconstruct(dir, save(dir.resolve("in.parquet"), query)), 20);
    }
}
