package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the jar to a standalone master and worker, started from the Maven jars. */
@Tag("cluster")
class ClusterIT {
    private static final String[] TABLES = {"events", "layers", "mip_spectra", "mip_channels", "mip_angles"};

    @TempDir
    static Path home;

    private static Child master;
    private static Child worker;
    private static String url;
    private static Path events;
    private static Path local;

    @BeforeAll
    static void startCluster() throws Exception {
        Files.createSymbolicLink(home.resolve("jars"), Child.TARGET.resolve("spark/jars"));
        Files.createFile(home.resolve("RELEASE"));
        String anyPort = "--host 127.0.0.1 --port 0 --webui-port 0";
        master = spark("-Dspark.master.rest.enabled=false org.apache.spark.deploy.master.Master", anyPort);
        master.await(() -> master.output().contains("elected leader"));
        url = Pattern.compile("spark://127.0.0.1:\\d+")
                .matcher(master.output())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        worker = spark("org.apache.spark.deploy.worker.Worker", anyPort, "--cores 3 --memory 3g", url);
        events = output(home, "simulate pads --events 100000");
        local = output(home, "reconstruct", events, "--config", ECAL);
        worker.await(() -> worker.output().contains("Successfully registered"));
    }

    @AfterAll
    static void stopCluster() {
        Stream.of(worker, master).filter(Objects::nonNull).forEach(Child::close);
    }

    private static Child spark(Object... arguments) throws IOException {
        var command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                home + "/jars/*",
                "-Djava.io.tmpdir=" + home));
        Files.readAllLines(Gemtrack.HOME.resolve("conf/jvm.options")).stream()
                .filter(line -> line.startsWith("--add-opens"))
                .forEach(command::add);
        command.addAll(Gemtrack.words(arguments));
        return Child.start(
                home,
                Map.of(
                        "SPARK_HOME", home.toString(),
                        "SPARK_SCALA_VERSION",
                                scala.util.Properties.versionNumberString().substring(0, 4),
                        "SPARK_LOCAL_IP", "127.0.0.1",
                        "SPARK_LOCAL_HOSTNAME", "127.0.0.1",
                        "SPARK_LOCAL_DIRS", home.toString()),
                command);
    }

    /** The configuration is named without its folder, so it is found only as a file that was sent. */
    private static Child submit(String options, Path out) throws IOException {
        return spark(
                "org.apache.spark.deploy.SparkSubmit --master",
                url,
                options,
                "--files",
                ECAL,
                "--executor-cores 1 --total-executor-cores 2 --executor-memory 800m --conf spark.ui.enabled=false",
                Child.TARGET.resolve("gemtrack.jar"),
                "reconstruct",
                events,
                "--config siw-ecal.conf --master local[1] --output",
                out);
    }

    private static void assertAsLocal(Path out) {
        assertSame(out, local, TABLES);
        String digest = "select count(*), bit_xor(hash(t)) from %s t";
        assertThat(rows(digest, table(out, "tracks"))).isEqualTo(rows(digest, table(local, "tracks")));
    }

    @Test
    void clientModeSurvivesAKilledExecutor() throws Exception {
        Path out = home.resolve("client");
        try (Child job = submit("--deploy-mode client", out)) {
            job.await(() -> Child.attempts(out) > 0);
            List<ProcessHandle> executors = worker.process().children().toList();
            assertThat(executors).hasSize(2);
            // Both tasks are running once each has opened its two tables.
            job.await(() -> Child.attempts(out) >= 4);
            executors.get(0).destroyForcibly();
            assertThat(job.succeeded()).contains("Lost executor", "100,000 events");
        }
        assertAsLocal(out);
    }

    @Test
    void clusterModeGivesTheSameTables() throws Exception {
        Path out = home.resolve("cluster");
        try (Child job = submit("--deploy-mode cluster --conf spark.standalone.submit.waitAppCompletion=true", out)) {
            assertThat(job.succeeded()).contains("FINISHED");
        }
        assertAsLocal(out);
    }
}
