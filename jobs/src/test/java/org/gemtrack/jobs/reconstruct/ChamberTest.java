package org.gemtrack.jobs.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.numbers;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;
import static org.gemtrack.jobs.cli.Gemtrack.conf;
import static org.gemtrack.jobs.cli.Gemtrack.manifest;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.run;

import java.io.IOException;
import java.nio.file.Path;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChamberTest {
    @TempDir
    Path dir;

    @Test
    void topologiesAndVerticesMatchTheSimulation() {
        Path events = output(dir, "simulate tpc --events 200");
        Path out = output(dir, "reconstruct", events, "--config", conf("tpc"));
        String truth = " join " + table(events, "events") + " using (event)";
        assertThat(number(
                        "select avg((topology = ['single', 'pair', 'triplet'][truth_group])::int) from %s %s",
                        table(out, "events"), truth))
                .isGreaterThan(0.93);
        assertThat(number(
                        "select median(sqrt((v.x - truth_x[1]) ** 2 + (v.y - truth_y[1]) ** 2)) from %s v %s where kind = 'interaction'",
                        table(out, "vertices"), truth))
                .isLessThan(1.5);
        assertThat(numbers(
                        "select a.particle - b.particle from %s v join %s a using (event) join %s b using (event) where kind = 'kink' and a.track = tracks[1] and b.track = tracks[2]",
                        table(out, "vertices"), table(out, "tracks"), table(out, "tracks")))
                .containsOnly(0.0);
    }

    @Test
    void viewsInTheKeyAreFittedApart() {
        Path hits = write(
                dir.resolve("views.parquet"),
                "select 1 as event, view, i as x, if(view = 'xz', i, -2 * i) as y from range(20) t(i), (values ('xz'), ('yz')) v(view)");
        Path out = output(dir, "reconstruct", hits, "--set input.key=event,view");
        assertThat(rows("select view, round(dydx, 6) from %s order by 1", table(out, "tracks")))
                .containsExactly("xz|1.0", "yz|-2.0");
    }

    @Test
    void theEstimateIsSaidRecordedAndTheSameHoweverTheEventsAreStored() throws IOException {
        Path events = output(dir, "simulate lines --events 2500 --resolution 0.3 --tracks 1-2");
        Path shuffled = write(
                dir.resolve("shuffled"),
                "select *, hash(event) % 5 as part from " + table(events, "events") + " order by hash(x)",
                "format parquet, partition_by part");
        Gemtrack job =
                run("reconstruct", events, "--output", dir.resolve("out")).succeeded();
        double estimate = manifest(dir.resolve("out"))
                .path("estimated")
                .path("fit.resolution")
                .asDouble();
        assertThat(estimate).isCloseTo(0.3, within(0.01));
        assertThat(job.err()).contains("--resolution " + estimate);
        assertSame(output(dir, "reconstruct", shuffled), dir.resolve("out"), "tracks");
    }
}
