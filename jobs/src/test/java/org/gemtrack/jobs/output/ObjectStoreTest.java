package org.gemtrack.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.TaskContext;
import org.gemtrack.jobs.cli.Gemtrack;
import org.gemtrack.jobs.engine.Storage;
import org.gemtrack.jobs.input.stored.SmallTable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Faults at chosen moments, which a real store cannot be made to have. S3IT has the real one. */
class ObjectStoreTest {
    private static final Table<String> TRACKS =
            new Table<>("tracks", List.of(Column.of("job", Kind.STRING, job -> job)));

    @TempDir
    Path dir;

    private final Storage storage = new Storage();

    @AfterEach
    void mend() {
        FaultyStore.fault = (action, path) -> {};
    }

    private OutputFolder prepare(String job) throws IOException {
        var output = new OutputFolder("faulty:" + dir.resolve("out"), true, storage);
        output.accept(List.of(
                output.attempts().write(TRACKS, 0, List.of(job)),
                output.attempts().write(TRACKS, 1, List.of(job))));
        output.write("report.html", job);
        return output;
    }

    private void publish(String job) throws IOException {
        try (OutputFolder output = prepare(job)) {
            output.publish(new Manifest("test"));
        }
    }

    /** Returns the job that wrote each file which the manifest lists. */
    private List<String> listed() throws IOException {
        var jobs = new ArrayList<String>();
        for (JsonNode name : Gemtrack.manifest(dir.resolve("out")).path("files")) {
            Path file = dir.resolve("out").resolve(name.asText());
            jobs.addAll(name.asText().endsWith(".parquet") ? rows("from '%s'", file) : List.of(Files.readString(file)));
        }
        return jobs;
    }

    private void assertOnly(String job) throws IOException {
        assertThat(listed()).containsExactly(job, job, job);
        assertThat(rows("from %s", table(dir.resolve("out"), "tracks"))).containsExactly(job, job);
        assertThat(dir.toFile().list()).containsExactly("out");
    }

    @Test
    void whereverAJobIsKilledTheManifestListsOneWholeOutput() throws IOException {
        var seen = new TreeSet<String>();
        for (int steps = 0; ; steps++) {
            publish("old");
            assertOnly("old");
            OutputFolder output = prepare("new");
            var left = new AtomicInteger(steps);
            FaultyStore.fault = (action, path) -> {
                if (left.getAndDecrement() <= 0) {
                    throw new IOException("killed");
                }
            };
            Throwable killed = catchThrowable(() -> output.publish(new Manifest("test")));
            mend();
            if (killed == null) {
                output.close();
                break;
            }
            List<String> jobs = listed();
            assertThat(jobs).as("after %d steps", steps).hasSize(3).containsOnly(jobs.get(0));
            seen.add(jobs.get(0));
        }
        assertOnly("new");
        assertThat(seen).containsExactly("new", "old");
    }

    @Test
    void aListedPartThatIsMissingIsNotTakenForAnEmptyOne() throws IOException {
        publish("old");
        try (var parts = Files.list(dir.resolve("out/tracks"))) {
            Files.delete(parts.findAny().orElseThrow());
        }
        assertThatThrownBy(() -> SmallTable.read(storage, storage.resolve("faulty:" + dir.resolve("out")), "tracks"))
                .hasMessageContaining("is missing, though its manifest lists it");
    }

    @Test
    void ofTwoJobsTheSecondToFinishIsRefusedAndDoesNotMixIn() throws IOException {
        try (OutputFolder slow = prepare("slow")) {
            publish("quick");
            assertThatThrownBy(() -> slow.publish(new Manifest("test"))).hasMessageContaining("another job wrote");
        }
        assertOnly("quick");
    }

    @Test
    void aTimeoutIsTriedAgainAndIsNeverABadFile() throws IOException {
        Path input = write(
                dir.resolve("in.parquet"), "select e as event, range(10) as x, range(10) as y from range(3) t(e)");
        Object[] job = {
            "reconstruct --resolution 0.1 --min-hits 4 --skip-bad-files",
            "faulty:" + input,
            "--overwrite --output",
            dir.resolve("out")
        };
        var timeouts = new AtomicInteger();
        FaultyStore.fault = (action, path) -> {
            if (TaskContext.get() != null && TaskContext.get().attemptNumber() == 0) {
                timeouts.incrementAndGet();
                throw new SocketTimeoutException("Read timed out");
            }
        };
        assertThat(Gemtrack.run(job).succeeded().out()).contains("3 events").doesNotContain("bad file");
        assertThat(timeouts).as("of the footer, and of the rows").hasValueGreaterThan(1);

        for (int healthy : new int[] {0, 1}) {
            var left = new AtomicInteger(healthy);
            FaultyStore.fault = (action, path) -> {
                if (left.getAndDecrement() <= 0) {
                    throw new SocketTimeoutException("Read timed out");
                }
            };
            Gemtrack failed = Gemtrack.run(job);
            assertThat(failed.status()).isEqualTo(1);
            assertThat(failed.err()).contains("Read timed out").doesNotContain("damaged");
        }
    }

    @Test
    void aFinishedResultThatCannotBePublishedIsKept() throws IOException {
        try (OutputFolder output = prepare("precious")) {
            Files.writeString(Files.createDirectories(dir.resolve("out")).resolve("notes.txt"), "in the way");
            assertThatThrownBy(() -> output.publish(new Manifest("test")))
                    .hasMessageContaining("The finished result was kept in");
        }
        Path kept = dir.toFile()
                .listFiles((unused, name) -> name.startsWith("out-unpublished-"))[0]
                .toPath();
        assertThat(rows("from %s", table(kept, "tracks"))).containsExactly("precious", "precious");
    }
}
