package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.input.Tracks.HITS;
import static org.gemtrack.jobs.input.Tracks.LISTS;
import static org.gemtrack.jobs.input.Tracks.STRUCTS;
import static org.gemtrack.jobs.input.Tracks.assertFound;
import static org.gemtrack.jobs.input.Tracks.reconstruct;
import static org.gemtrack.jobs.input.Tracks.save;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SelectionsTest {
    @TempDir
    Path dir;

    private void assertKeeps(Path input, String condition, int events) {
        assertFound(dir, reconstruct(dir, input, "--set=input.select-events=" + condition), events);
    }

    private Path file(String query) throws IOException {
        return save(dir.resolve("in.parquet"), query);
    }

    @ParameterizedTest
    @ValueSource(strings = {"timestamptz", "timestamp", "timestamp_ms", "timestamp_ns", "date"})
    void timesAreComparedAsTimes(String type) throws IOException {
        Path input = file("select *, (timestamp '2026-03-01 12:00:00' + to_days(3 * event::int))::" + type
                + " as time from " + LISTS);
        assertKeeps(input, "time > '2026-03-24'", 12);
    }

    @Test
    void aColumnMayHaveTheNameOfALiteralsType() throws IOException {
        assertKeeps(
                file("select *, date '2026-03-01' + event::int as date from " + LISTS), "date > date '2026-03-08'", 12);
    }

    @Test
    void aListOfStructsCanBeCountedAndSearched() throws IOException {
        Path input = file("from " + STRUCTS);
        assertKeeps(input, "size(hits) > 8", 12);
        assertKeeps(input, "exists(hits, h -> h.energy > 155)", 9);
    }

    @ParameterizedTest
    @ValueSource(strings = {"in.parquet", "in.csv"})
    void whereARowIsAHitAColumnStandsForTheEventsList(String name) throws IOException {
        Path input = save(dir.resolve(name), "from " + HITS);
        assertKeeps(input, "size(x) > 8 and event < 15", 7);
        assertKeeps(input, "array_max(energy) < 75", 3);
        assertThat(Gemtrack.manifest(dir.resolve("out"))
                        .path("deselected_events")
                        .asInt())
                .isEqualTo(17);
    }

    @Test
    void aFolderThatFailsTheSelectionIsNotRead() throws IOException {
        for (String angle : List.of("2.5", "12.5", "30")) {
            save(
                    dir.resolve("in/angle=" + angle + "/a.parquet"),
                    "select " + angle.charAt(0) + " as run, * from " + LISTS);
        }
        Path unwanted = dir.resolve("in/angle=2.5/a.parquet");
        byte[] damaged = Files.readAllBytes(unwanted);
        Arrays.fill(damaged, 4, 40, (byte) -1);
        Files.write(unwanted, damaged);
        assertKeeps(dir.resolve("in"), "angle > 12", 40);
        reconstruct(dir, dir.resolve("in")).refused(unwanted.toString());
    }

    @Test
    void norIsARowGroupThatFailsIt() throws IOException {
        Path input = save(dir.resolve("in/late.parquet"), "from " + LISTS + " where event >= 15");
        byte[] damaged = Files.readAllBytes(input);
        Arrays.fill(damaged, 4, 40, (byte) -1);
        Files.write(input, damaged);
        save(
                dir.resolve("in/early.parquet"),
                "select * replace (event::int as event) from " + LISTS + " where event < 15");
        assertKeeps(dir.resolve("in"), "event < 10", 10);
    }
}
