package org.gemtrack.jobs.output;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.rows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.gemtrack.jobs.cli.Gemtrack;
import org.gemtrack.jobs.engine.Storage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What is written is read by DuckDB, and by Spark. */
class TableWriterTest {
    private static final int ROWS = 250_000;

    @TempDir
    Path dir;

    @Test
    void everyKindSurvivesManyPagesAndRowGroups() throws IOException {
        var table = new Table<Integer>("t")
                .add("i", Kind.INT, i -> i)
                .add("u", Kind.UNSIGNED, i -> -1L - i)
                .add("b", Kind.BOOLEAN, i -> i % 7 == 0 ? null : i % 3 == 0)
                .add("s", Kind.STRING, i -> i % 5 == 0 ? null : "é" + i / 1000)
                .real("d", i -> i % 2 == 0 ? Double.NaN : -i / 4.0)
                .error("never", i -> Double.POSITIVE_INFINITY)
                .list(
                        "l",
                        Kind.INT,
                        i -> i % 4 == 3 ? null : IntStream.range(0, i % 4).toArray())
                .list("holes", Kind.DOUBLE, i -> new double[] {Double.NaN, i})
                .list("bulk", Kind.LONG, i -> new SplittableRandom(i).longs(20).toArray());
        Path file = write(table, ROWS);

        assertThat(number("select count(distinct row_group_id) from parquet_metadata('%s')", file))
                .isGreaterThan(1);
        assertThat(number("""
                select count(distinct i) from read_parquet('%s') where u = 18446744073709551615 - i and never is null
                  and b is not distinct from if(i %% 7 = 0, null, i %% 3 = 0) and s is not distinct from if(i %% 5 = 0, null, 'é' || i // 1000)
                  and d is not distinct from if(i %% 2 = 0, null, -i / 4) and l is not distinct from if(i %% 4 = 3, null, range(i %% 4))
                  and holes[1] is null and holes[2] = i
                """, file)).isEqualTo(ROWS);
        assertThat(rows(
                        "select min(stats_min_value::double), max(stats_max_value::double), sum(stats_null_count) from parquet_metadata('%s') where path_in_schema = 'd'",
                        file))
                .containsExactly("-62499.75|-0.25|125000");

        assertThat(Gemtrack.spark()
                        .sql()
                        .read()
                        .parquet(file.toString())
                        .where("s = 'é249' and d < 0 and size(bulk) = 20")
                        .count())
                .isEqualTo(400);
    }

    private Path write(Table<Integer> table, int rows) throws IOException {
        var storage = new Storage();
        Part part = new Attempts(storage, storage.resolve(dir.toString()))
                .write(table, 0, IntStream.range(0, rows).boxed().toList());
        return Path.of(Storage.show(part.attempt()));
    }

    @Test
    void rowGroupsOfHugeRowsAreBoundedInBytes() throws IOException {
        var table = new Table<Integer>("t")
                .list(
                        "bulk",
                        Kind.LONG,
                        i -> new SplittableRandom(i).longs(200_000).toArray());
        assertThat(number("select max(total_compressed_size) from parquet_metadata('%s')", write(table, 60)))
                .isBetween(16e6, 40e6);
    }
}
