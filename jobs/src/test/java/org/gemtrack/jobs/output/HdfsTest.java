package org.gemtrack.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("cluster")
class HdfsTest {
    @TempDir
    Path dir;

    private static org.apache.hadoop.fs.Path at(Object name) {
        return new org.apache.hadoop.fs.Path(name.toString());
    }

    @Test
    void inputSettingsAndOutputCanAllBeOnHdfs() throws IOException {
        Path events = output(dir, "simulate pads --events 3000");
        try (var cluster = new MiniDFSCluster.Builder(
                        new Configuration(), dir.resolve("dfs").toFile())
                .build()) {
            var files = cluster.getFileSystem();
            String root = files.getUri().toString();
            files.copyFromLocalFile(at(events), at("/runs"));
            files.copyFromLocalFile(at(ECAL), at("/ecal.conf"));
            String job = "reconstruct ROOT/runs/events/*.parquet --config ROOT/ecal.conf --output ROOT/out"
                    .replace("ROOT", root);

            run(job).succeeded();
            run(job).refused("--overwrite");
            run(job, "--overwrite").succeeded();

            assertThat(files.listStatus(at("/")))
                    .extracting(file -> file.getPath().getName())
                    .containsExactly("ecal.conf", "out", "runs");
            files.copyToLocalFile(false, at("/out"), at(dir.resolve("copy")), true);
            Path local = output(dir, "reconstruct", events, "--config", ECAL);
            assertSame(dir.resolve("copy"), local, "events", "tracks", "mip_spectra");
            assertSame(output(dir, "calibrate", root + "/out"), local, "mip_channels");
        }
    }
}
