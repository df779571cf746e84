package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.TimeZone;
import org.gemtrack.jobs.cli.Gemtrack;
import org.gemtrack.jobs.engine.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Names, links, folders and times as real machines have them. */
class EdgesTest {
    @TempDir
    Path dir;

    private static final String
            HITS =
                    "(select e as event, i as layer, i * 10.0::double as x, e + i::double as y from range(6) a(e), range(8) b(i))",
            GIVEN = "--resolution 0.1 --min-hits 5";

    private Path hits(String name) throws IOException {
        Files.createDirectories(dir.resolve(name).getParent());
        return write(dir.resolve(name), "from " + HITS);
    }

    private static double tracks(Path output) {
        return number("select count(*) from %s", table(output, "tracks"));
    }

    @Test
    void aBrokenLinkIsNamedInAFolderAndInAGlob() throws IOException {
        hits("in/a.parquet");
        Files.createSymbolicLink(dir.resolve("in/lost.parquet"), dir.resolve("nowhere"));
        for (String input : List.of("in", "in/*.parquet")) {
            run("reconstruct", dir.resolve(input), "--output", dir.resolve("out"))
                    .refused("lost.parquet", "a link to nothing");
        }
        assertThat(manifest(output(dir, "reconstruct", dir.resolve("in"), GIVEN, "--skip-bad-files"))
                        .get("skipped_files"))
                .hasSize(1);
    }

    @Test
    void aColonIsPartOfAName() throws IOException {
        hits("day:1/run_10:30.parquet");
        Path out = dir.resolve("out_10:30");
        for (String input : List.of("day*/run_*.parquet", "day:1", "day:1/run_10:30.parquet")) {
            run("reconstruct", dir.resolve(input), GIVEN, "--overwrite --output", out)
                    .succeeded();
            assertThat(tracks(out)).isEqualTo(6);
        }
        assertThat(new Storage().resolve("run_10:30.parquet").toUri().getPath())
                .isEqualTo(Path.of("run_10:30.parquet").toAbsolutePath().toString());
    }

    @Test
    void aPreparedFolderIsFilledAndStaysItself() throws IOException {
        Path out = Files.createDirectory(dir.resolve("out"));
        Object inode = Files.getAttribute(out, "unix:ino");
        run("reconstruct", hits("a.parquet"), GIVEN, "--tables hits --output", out)
                .succeeded();
        run("reconstruct", hits("a.parquet"), GIVEN, "--overwrite --output", out)
                .succeeded();
        assertThat(Files.getAttribute(out, "unix:ino")).isEqualTo(inode);
        assertThat(tracks(out)).isEqualTo(6);
        assertThat(out.toFile().list())
                .contains("manifest.json")
                .doesNotContain("hits")
                .noneMatch(name -> name.startsWith("."));
    }

    @Test
    void nanosecondsWithoutAZoneAreSelectedAsTheyAreWritten() {
        Path timed = write(
                dir.resolve("timed.parquet"),
                "select *, (timestamp '2026-07-01' + to_hours(event))::timestamp_ns as taken from " + HITS);
        TimeZone zone = TimeZone.getDefault();
        TimeZone.setDefault(TimeZone.getTimeZone("Europe/Paris"));
        try {
            assertThat(tracks(output(
                            dir,
                            "reconstruct",
                            timed,
                            GIVEN,
                            "--set=input.select-events=taken >= '2026-07-01 04:00:00'")))
                    .isEqualTo(2);
        } finally {
            TimeZone.setDefault(zone);
        }
    }

    @Test
    void aStreamOfTimestampsKeepsTheirUnit() {
        Path stream = write(
                dir.resolve("stream.parquet"),
                "select x, y, make_timestamp_ns(1800000000000000000 + 100000 * event + 10 * layer) as time from "
                        + HITS);
        assertThat(tracks(output(dir, "reconstruct", stream, GIVEN, "--set input.event-gap=50")))
                .isEqualTo(6);
    }

    @Test
    void aListThatIsLongerThanTheStackIsNamed() throws IOException {
        assertThat(run(
                                "reconstruct",
                                hits("a.parquet"),
                                GIVEN,
                                "--set input.offsets.y=0,0,4,0,0,0,0,0,0 --output",
                                dir.resolve("out"))
                        .succeeded()
                        .out())
                .contains("input.offsets.y has 9 values", "decimal comma");
    }

    @Test
    void aRootFileLeadsToItsConverter() throws IOException {
        Path root = Files.writeString(Files.createDirectory(dir.resolve("in")).resolve("run.root"), "root\0\0\0");
        for (Path input : List.of(root, root.getParent())) {
            run("reconstruct", input, "--output", dir.resolve("out")).refused("scripts/from-root " + root);
        }
    }

    @Test
    void aJobWithoutAUsableEventEstimatesNothing() throws IOException {
        Path out = dir.resolve("out");
        Gemtrack job = run("reconstruct", hits("a.parquet"), "--set input.key=event,layer --output", out)
                .succeeded();
        assertThat(job.out() + job.err()).contains("No event is usable").doesNotContain("Estimated");
        assertThat(manifest(out).get("estimated")).isEmpty();
    }

    @Test
    void aBrokenLinkToAFolderIsNamedInAGlob() throws IOException {
        hits("runs/1/hits.parquet");
        Files.createSymbolicLink(dir.resolve("runs/lost"), dir.resolve("nowhere"));
        run("reconstruct", dir.resolve("runs/*/hits.parquet"), "--output", dir.resolve("out"))
                .refused("lost", "a link to nothing");
    }
}
