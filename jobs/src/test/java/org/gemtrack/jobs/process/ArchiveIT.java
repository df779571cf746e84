package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Duck;
import org.gemtrack.jobs.cli.Gemtrack;
import org.gemtrack.jobs.config.Resources;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Runs the packaged archive as real processes, and lets them fail. */
class ArchiveIT {
    @TempDir
    static Path shared;

    @TempDir
    Path dir;

    private static Path launcher;
    private static Path small;
    private static Path large;

    @BeforeAll
    static void unpack() throws IOException {
        Path home = shared.resolve("a folder with spaces");
        try (var zip = FileSystems.newFileSystem(Child.TARGET.resolve("gemtrack-" + Resources.version() + ".zip"));
                Stream<Path> entries = Files.walk(zip.getPath("gemtrack-" + Resources.version()))) {
            Files.createDirectories(home);
            for (Path entry : entries.toList()) {
                Files.copy(entry, home.resolve(entry.toString()));
            }
        }
        launcher = home.resolve("gemtrack-" + Resources.version() + "/scripts/gemtrack");
        small = output(shared, "simulate lines --events 10");
        large = output(shared, "simulate lines --events 20000");
    }

    private Child start(String prelude, Object... arguments) throws IOException {
        var command =
                new ArrayList<>(List.of("bash", "-c", prelude + "\nexec bash \"$0\" \"$@\"", launcher.toString()));
        command.addAll(Gemtrack.words(arguments));
        return Child.start(dir, Map.of("GEMTRACK_JAVA_OPTS", "-XX:TieredStopAtLevel=1 -Djava.io.tmpdir=."), command);
    }

    private Child reconstruct(String prelude, Path input, String more) throws IOException {
        return start(prelude, "reconstruct", input, "--resolution 0.2 --min-hits 8 --output out", more);
    }

    private Path earlierOutput() {
        run("reconstruct", small, "--output", dir.resolve("out")).succeeded();
        return dir.resolve("out");
    }

    private void assertWhole(Path out, int events) throws IOException {
        assertThat(number("select count(*) from %s", table(out, "events"))).isEqualTo(events);
        assertThat(number("select count(*) from %s", table(out, "tracks")))
                .isEqualTo(manifest(out).path("tracks").asDouble());
    }

    private void assertNothingLeftBeside() {
        assertThat(dir)
                .isDirectoryNotContaining(path -> path.getFileName().toString().startsWith(".out"));
    }

    @Test
    void itNamesTheLicencesOfWhatItBundles() throws IOException {
        Path lib = launcher.resolveSibling("../lib");
        assertThat(lib.resolve("THIRD-PARTY.txt")).content().contains("spark-sql", "picocli", "plotly", "hipparchus");
        try (var jar = FileSystems.newFileSystem(lib.resolve("gemtrack.jar"))) {
            assertThat(Files.readString(jar.getPath("META-INF/LICENSE-plotly.txt")))
                    .contains("Permission is hereby granted");
        }
    }

    @Test
    void itTellsItsVersion() throws Exception {
        try (Child version = start("", "--version")) {
            assertThat(version.succeeded()).isEqualToIgnoringNewLines("gemtrack " + Resources.version());
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void itListensOnLoopbackOnlyAndNeedsNoHostName() throws Exception {
        Files.writeString(dir.resolve("hosts"), "127.0.0.1 localhost\n");
        try (Child job = reconstruct("GEMTRACK_JAVA_OPTS+=' -Djdk.net.hosts.file=hosts'", large, "")) {
            job.await(() -> Child.attempts(dir.resolve("out")) > 0);
            assertThat(listening(job.process().pid()))
                    .isNotEmpty()
                    .allMatch(address -> address.matches("(0{16}FFFF0000)?0100007F:.*"));
            job.succeeded();
        }
        assertWhole(dir.resolve("out"), 20_000);
    }

    /** Returns the local addresses of a process's listening sockets, as the kernel spells them. */
    private static List<String> listening(long pid) throws IOException {
        Path process = Path.of("/proc/" + pid);
        var open = new HashSet<String>();
        for (File descriptor : process.resolve("fd").toFile().listFiles()) {
            try {
                open.add(Files.readSymbolicLink(descriptor.toPath()).toString());
            } catch (NoSuchFileException closedMeanwhile) {
                // A listening socket stays open.
            }
        }
        var sockets = new ArrayList<String>();
        for (Path table : List.of(process.resolve("net/tcp"), process.resolve("net/tcp6"))) {
            sockets.addAll(Files.exists(table) ? Files.readAllLines(table) : List.of());
        }
        return sockets.stream()
                .map(line -> line.strip().split("\\s+"))
                .filter(fields -> fields[3].equals("0A") && open.contains("socket:[" + fields[9] + "]"))
                .map(fields -> fields[1])
                .toList();
    }

    @Test
    @Tag("cluster")
    void aKilledJobLeavesTheEarlierOutputAndTheNextClearsUp() throws Exception {
        Path out = earlierOutput();
        try (Child job = reconstruct("", large, "--overwrite")) {
            job.await(() -> Child.attempts(out) > 0);
        }
        assertWhole(out, 10);
        run("reconstruct", large, "--overwrite --output", out).succeeded();
        assertWhole(out, 20_000);
        assertNothingLeftBeside();
    }

    @Test
    @Tag("cluster")
    void aWriteThatFindsNoRoomLeavesTheEarlierOutput() throws Exception {
        Path out = earlierOutput();
        try (Child job = reconstruct("ulimit -f 1500", large, "--overwrite")) {
            assertThat(job.status()).isEqualTo(1);
            assertThat(job.output())
                    .contains("File too large", "left any earlier output")
                    .doesNotContain("\tat ");
        }
        assertWhole(out, 10);
        assertNothingLeftBeside();
    }

    @Test
    @Tag("cluster")
    void hugeEventsGoThroughInASmallHeap() throws Exception {
        // DuckDB puts at least 2,048 rows in a row group, which Spark reads whole, so each file gets five.
        Path huge = Duck.write(
                dir.resolve("huge"),
                "select e as event, e // 5 as part, list_transform(range(200000), lambda i: i::float) as x, list_transform(range(200000), lambda i: (e + hash(i) % 100 / 500)::float) as y from range(130) t(e)",
                "format parquet, partition_by part");
        try (Child job = reconstruct("GEMTRACK_JAVA_OPTS=-Xmx512m", huge, "--tables hits")) {
            job.succeeded();
        }
        assertThat(number("select sum(len(hit_index)) from %s", table(dir.resolve("out"), "tracks")))
                .isEqualTo(130 * 200_000);
    }

    @Test
    @Tag("cluster")
    void ofTwoJobsWithOneOutputOneWinsWhole() throws Exception {
        try (Child slow = reconstruct("", large, "")) {
            slow.await(() -> Child.attempts(dir.resolve("out")) > 0);
            int quick =
                    run("reconstruct", small, "--output", dir.resolve("out")).status();
            assertThat(List.of(quick, slow.status())).as(slow.output()).containsExactlyInAnyOrder(0, 2);
            assertWhole(dir.resolve("out"), quick == 0 ? 10 : 20_000);
        }
        assertNothingLeftBeside();
    }
}
