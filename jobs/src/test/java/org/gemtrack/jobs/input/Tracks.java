package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.rows;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Duck.write;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.gemtrack.jobs.cli.Gemtrack;

/** Twenty events of one straight track, as DuckDB queries. Event e has 8 hits, or 9 from e = 8 on. */
final class Tracks {
    static final String HITS =
            "(select e as event, i as layer, e + i * 10.0::double as x, i * 3.0::double as y, i * 15.0::double as z, 50.0::double + 10 * e as energy from range(20) a(e), range(9) b(i) where i < 8 or e >= 8 order by e, i)";
    static final String LISTS = "(select event, list(columns(* exclude (event)) order by layer) from " + HITS
            + " group by event order by event)";
    static final String STRUCTS = "(select event, list(struct_pack(x, y, z, energy) order by layer) as hits from "
            + HITS + " group by event)";

    private Tracks() {}

    static Path save(Path file, String query) throws IOException {
        Files.createDirectories(file.getParent());
        return write(file, query, file.toString().endsWith(".csv") ? "format csv" : "format parquet");
    }

    static Gemtrack reconstruct(Path dir, Object... arguments) {
        return Gemtrack.run(Stream.concat(
                        Stream.of("reconstruct --resolution 0.1 --min-hits 4 --overwrite --output", dir.resolve("out")),
                        Stream.of(arguments))
                .toArray());
    }

    /** Asserts that a job gave so many events, each with its one track. */
    static void assertFound(Path dir, Gemtrack job, int events) {
        job.succeeded();
        assertThat(rows(
                        "select count(*), count(*) filter (n_tracks = 1 and n_noise = 0) from %s",
                        table(dir.resolve("out"), "events")))
                .containsExactly(events + "|" + events);
    }
}
