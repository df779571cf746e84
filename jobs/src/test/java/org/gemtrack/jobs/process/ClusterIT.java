package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the jar to a standalone master and worker, started from the Maven jars. */
@Tag("cluster")
class ClusterIT {
    @TempDir
    static Path home;

    private static SparkHome spark;
    private static Child master;
    private static Child worker;
    private static String url;
    private static PadRun run;

    @BeforeAll
    static void startCluster() throws Exception {
        spark = SparkHome.install(home);
        String anyPort = "--host 127.0.0.1 --port 0 --webui-port 0";
        master = spark.start("-Dspark.master.rest.enabled=false org.apache.spark.deploy.master.Master", anyPort);
        master.await(() -> master.output().contains("elected leader"));
        url = Pattern.compile("spark://127.0.0.1:\\d+")
                .matcher(master.output())
                .results()
                .findFirst()
                .orElseThrow()
                .group();
        worker = spark.start("org.apache.spark.deploy.worker.Worker", anyPort, "--cores 3 --memory 3g", url);
        run = PadRun.simulate(home, 100_000);
        worker.await(() -> worker.output().contains("Successfully registered"));
    }

    @AfterAll
    static void stopCluster() {
        Stream.of(worker, master).filter(Objects::nonNull).forEach(Child::close);
    }

    private static Child submit(String options, Path out) throws IOException {
        return run.submit(spark, "--master " + url + " --total-executor-cores 2 " + options, out);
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
        run.assertAsLocal(out);
    }

    @Test
    void clusterModeGivesTheSameTables() throws Exception {
        Path out = home.resolve("cluster");
        try (Child job = submit("--deploy-mode cluster --conf spark.standalone.submit.waitAppCompletion=true", out)) {
            assertThat(job.succeeded()).contains("FINISHED");
        }
        run.assertAsLocal(out);
    }
}
