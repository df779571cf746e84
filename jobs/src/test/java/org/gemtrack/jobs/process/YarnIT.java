package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.process.SparkHome.LOOPBACK;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;
import org.apache.hadoop.yarn.api.records.ApplicationReport;
import org.apache.hadoop.yarn.api.records.FinalApplicationStatus;
import org.apache.hadoop.yarn.client.api.YarnClient;
import org.apache.hadoop.yarn.conf.YarnConfiguration;
import org.apache.hadoop.yarn.server.MiniYARNCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Submits the jar to YARN. Its two managers run in this JVM, and each container is a process. */
@Tag("cluster")
class YarnIT {
    private static final int EVENTS = 3000;
    private static final String SUMMARY = "3,000 events";
    private static final long CONNECTION_MILLIS = 60_000;

    @TempDir
    static Path home;

    private static MiniYARNCluster yarn;
    private static SparkHome spark;
    private static PadRun run;

    @BeforeAll
    static void startCluster() throws Exception {
        spark = SparkHome.install(home, SparkHome.jarOf("org.apache.spark.deploy.yarn.Client"));
        run = PadRun.simulate(home, EVENTS);
        yarn = new MiniYARNCluster("yarn", 1, 1, 1);
        yarn.init(yarnSettings());
        yarn.start();
        assertThat(yarn.waitForNodeManagersToConnect(CONNECTION_MILLIS)).isTrue();
        // Only now do the settings hold the ports that were chosen.
        try (OutputStream site = Files.newOutputStream(spark.hadoopConf().resolve("yarn-site.xml"))) {
            yarn.getConfig().writeXml(site);
        }
        try (OutputStream file = Files.newOutputStream(home.resolve("spark.properties"))) {
            sparkSettings().store(file, null);
        }
    }

    @AfterAll
    static void stopCluster() {
        if (yarn != null) {
            yarn.stop();
        }
    }

    private static YarnConfiguration yarnSettings() {
        var settings = new YarnConfiguration();
        for (String manager : new String[] {"yarn.resourcemanager", "yarn.nodemanager"}) {
            settings.set(manager + ".hostname", LOOPBACK);
            settings.set(manager + ".bind-host", LOOPBACK);
        }
        settings.set("yarn.scheduler.capacity.root.queues", "default");
        settings.setInt("yarn.scheduler.capacity.root.default.capacity", 100);
        // Or a job would wait for the container of the one before.
        settings.setInt("yarn.scheduler.capacity.maximum-am-resource-percent", 1);
        // Or a disk that is 90% full would leave the cluster without a node.
        settings.setBoolean(YarnConfiguration.NM_DISK_HEALTH_CHECK_ENABLE, false);
        settings.setInt(YarnConfiguration.RM_AM_MAX_ATTEMPTS, 1);
        return settings;
    }

    private static Properties sparkSettings() {
        var settings = new Properties();
        settings.putAll(Map.of(
                "spark.master",
                "yarn",
                "spark.yarn.jars",
                "local:" + spark.jars(),
                "spark.yarn.stagingDir",
                home.toUri().toString(),
                "spark.executor.instances",
                "2",
                "spark.driver.memory",
                "640m",
                "spark.driver.bindAddress",
                LOOPBACK));
        for (String container : new String[] {"spark.yarn.appMasterEnv", "spark.executorEnv"}) {
            settings.put(container + ".JAVA_HOME", System.getProperty("java.home"));
            settings.put(container + ".SPARK_LOCAL_IP", LOOPBACK);
            settings.put(container + ".SPARK_LOCAL_HOSTNAME", LOOPBACK);
        }
        return settings;
    }

    /** The application is named for its output. */
    private static Child submit(String mode, Path out) throws IOException {
        return run.submit(
                spark,
                "--properties-file spark.properties --deploy-mode " + mode + " --name " + out.getFileName(),
                out);
    }

    private static ApplicationReport application(Path out) throws Exception {
        try (YarnClient client = YarnClient.createYarnClient()) {
            client.init(yarn.getConfig());
            client.start();
            return client.getApplications().stream()
                    .filter(report -> out.endsWith(report.getName()))
                    .findFirst()
                    .orElseThrow();
        }
    }

    /** Returns what an application's containers printed, as "yarn logs" would. */
    private static String logs(ApplicationReport application) throws IOException {
        Path folder = Path.of(
                yarn.getNodeManager(0).getConfig().get(YarnConfiguration.NM_LOG_DIRS),
                application.getApplicationId().toString());
        var text = new StringBuilder();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.filter(file -> file.endsWith("stdout") || file.endsWith("stderr"))
                    .toList()) {
                text.append(Files.readString(file));
            }
        }
        return text.toString();
    }

    @Test
    void clientModeGivesTheSameTables() throws Exception {
        Path out = home.resolve("client");
        try (Child job = submit("client", out)) {
            assertThat(job.succeeded()).contains(SUMMARY);
        }
        ApplicationReport application = application(out);
        assertThat(application.getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(logs(application)).contains("Finished task").doesNotContain(SUMMARY);
        run.assertAsLocal(out);
    }

    @Test
    void clusterModeGivesTheSameTables() throws Exception {
        Path out = home.resolve("cluster");
        try (Child job = submit("cluster", out)) {
            assertThat(job.succeeded()).doesNotContain(SUMMARY);
        }
        ApplicationReport application = application(out);
        assertThat(application.getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.SUCCEEDED);
        assertThat(logs(application)).contains("YarnClusterScheduler", SUMMARY);
        run.assertAsLocal(out);
    }

    @Test
    void refusedJobFailsItsApplicationAndSaysWhyInItsLog() throws Exception {
        Path out = Files.createDirectory(home.resolve("taken"));
        Files.writeString(out.resolve("notes.txt"), "mine");
        try (Child job = submit("cluster", out)) {
            assertThat(job.status()).as(job.output()).isNotZero();
        }
        ApplicationReport application = application(out);
        assertThat(application.getFinalApplicationStatus()).isEqualTo(FinalApplicationStatus.FAILED);
        assertThat(logs(application)).contains(out + " exists and gemtrack did not write it");
        assertThat(out.resolve("notes.txt")).hasContent("mine");
    }
}
