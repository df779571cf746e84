package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the jar through hadoop-aws, against an S3 server on loopback. */
@Tag("cluster")
class S3IT {
    private static final String BUCKET = "s3a://beam", KEY = "dummy";

    @TempDir
    static Path home;

    private static Child server;
    private static SparkHome spark;
    private static FileSystem store;

    @BeforeAll
    static void startServer() throws Exception {
        String endpoint = "http://" + SparkHome.LOOPBACK + ":" + freePort();
        Files.write(
                home.resolve("s3proxy.conf"),
                List.of(
                        "s3proxy.endpoint=" + endpoint,
                        "s3proxy.authorization=none",
                        "s3proxy.ignore-unknown-headers=true",
                        "jclouds.provider=transient",
                        "jclouds.identity=" + KEY,
                        "jclouds.credential=" + KEY));
        server = Child.start(
                home,
                Map.of(),
                Gemtrack.words(
                        Path.of(System.getProperty("java.home"), "bin", "java"),
                        "--add-opens=java.base/java.lang=ALL-UNNAMED -jar",
                        Child.TARGET.resolve("s3proxy.jar"),
                        "--properties s3proxy.conf"));
        server.await(() -> server.output().contains("Started Server@"));
        var bucket = (java.net.HttpURLConnection)
                URI.create(endpoint + "/beam").toURL().openConnection(java.net.Proxy.NO_PROXY);
        bucket.setRequestMethod("PUT");
        assertThat(bucket.getResponseCode()).isEqualTo(200);

        spark = SparkHome.install(
                home,
                SparkHome.jarOf("org.apache.hadoop.fs.s3a.S3AFileSystem"),
                SparkHome.jarOf("software.amazon.awssdk.services.s3.S3Client"),
                SparkHome.jarOf("software.amazon.s3.analyticsaccelerator.S3SeekableInputStream"));
        // With these keys, this provider and a region, the client has no reason to ask any other host.
        var settings = new Configuration(false);
        Map.of(
                        "endpoint",
                        endpoint,
                        "endpoint.region",
                        "us-east-1",
                        "path.style.access",
                        "true",
                        "connection.ssl.enabled",
                        "false",
                        "access.key",
                        KEY,
                        "secret.key",
                        KEY,
                        "aws.credentials.provider",
                        "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider")
                .forEach((key, value) -> settings.set("fs.s3a." + key, value));
        try (OutputStream site = Files.newOutputStream(spark.hadoopConf().resolve("core-site.xml"))) {
            settings.writeXml(site);
        }
        var all = new Configuration();
        all.addResource(settings);
        store = FileSystem.newInstance(URI.create(BUCKET), all);
    }

    private static int freePort() throws IOException {
        try (var socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    @AfterAll
    static void stopServer() throws IOException {
        try (Child unused = server;
                FileSystem alsoUnused = store) {
            // Only closes them.
        }
    }

    private static org.apache.hadoop.fs.Path at(Object name) {
        return new org.apache.hadoop.fs.Path(name.toString());
    }

    private static Child start(Object... arguments) throws IOException {
        return spark.start(
                "org.apache.spark.deploy.SparkSubmit --master local[2] --conf spark.ui.enabled=false",
                Child.TARGET.resolve("gemtrack.jar"),
                String.join(" ", Gemtrack.words(arguments)));
    }

    private static Child reconstruct(String input) throws IOException {
        return start("reconstruct", BUCKET + input, "--config", Gemtrack.ECAL, "--overwrite --output", BUCKET + "/out");
    }

    private static Path download(String name) throws IOException {
        store.copyToLocalFile(false, at("/out"), at(home.resolve(name).toUri()), true);
        return home.resolve(name);
    }

    @Test
    void anOutputIsPublishedSurvivesAKillAndIsReplacedWhole() throws Exception {
        PadRun first = PadRun.simulate(home, 3000), second = PadRun.simulate(home, 40_000);
        store.copyFromLocalFile(at(first.events().toUri()), at("/first"));
        store.copyFromLocalFile(at(second.events().toUri()), at("/second"));
        try (Child job = reconstruct("/first")) {
            job.succeeded();
        }
        first.assertAsLocal(download("published"));

        try (Child job = reconstruct("/second")) {
            job.await(() -> store.globStatus(at("/.out.*/attempts/*")).length > 0);
        }
        try (Child job = start(
                "calibrate", BUCKET + "/out --output", home.resolve("again").toUri())) {
            job.succeeded();
        }
        assertSame(home.resolve("again"), first.local(), "mip_channels");

        try (Child job = reconstruct("/second")) {
            job.succeeded();
        }
        second.assertAsLocal(download("replaced"));
        assertThat(store.listStatus(at("/")))
                .extracting(file -> file.getPath().getName())
                .containsExactlyInAnyOrder("first", "second", "out");
    }
}
