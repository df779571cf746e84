package org.gemtrack.jobs.process;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.output;

import java.io.IOException;
import java.nio.file.Path;

/** Simulated events to reconstruct on a cluster, and the output that local mode makes of them. */
record PadRun(Path events, Path local) {
    static PadRun simulate(Path folder, int size) {
        Path events = output(folder, "simulate pads --events", size);
        return new PadRun(events, output(folder, "reconstruct", events, "--config", ECAL));
    }

    /** The configuration is named without its folder, so it is found only as a file that was sent. */
    Child submit(SparkHome spark, String options, Path out) throws IOException {
        return spark.start(
                "org.apache.spark.deploy.SparkSubmit",
                options,
                "--files",
                ECAL,
                "--executor-cores 1 --executor-memory 800m --conf spark.ui.enabled=false",
                Child.TARGET.resolve("gemtrack.jar"),
                "reconstruct",
                events,
                "--config siw-ecal.conf --master local[1] --output",
                out);
    }

    void assertAsLocal(Path out) {
        assertSame(out, local, "events", "layers", "mip_spectra", "mip_channels", "mip_angles");
        String digest = "select count(*), bit_xor(hash(t)) from %s t";
        assertThat(rows(digest, table(out, "tracks"))).isEqualTo(rows(digest, table(local, "tracks")));
    }
}
