package org.gemtrack.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a program has done to its DataFrame and its session holds. */
class CallersFramesTest {
    @TempDir
    Path dir;

    private static final String SETTINGS = "fit { resolution = 0.1, min-hits = 5 }\n";

    private static SparkSession session() {
        return org.gemtrack.jobs.cli.Gemtrack.spark().sql().newSession();
    }

    /** Writes a row for each hit of six events, each with one line of eight hits. */
    private String hits(String name) {
        String path = dir.resolve(name).toString();
        session()
                .sql("select e as event, i * 10d as x, e + double(i) as y from range(6) a(e), range(8) b(i)")
                .coalesce(1)
                .write()
                .parquet(path);
        return path;
    }

    @Test
    void aCachedFrameIsNotReadAgain() throws IOException {
        Dataset<Row> hits = session().read().parquet(hits("a.parquet"));
        Path file = Path.of(URI.create(hits.inputFiles()[0]));
        hits.cache();
        assertThat(hits.count()).isEqualTo(48);
        Files.write(file, new byte[(int) Files.size(file)]);
        assertThat(Gemtrack.findTracks(hits, SETTINGS).count()).isEqualTo(6);
        hits.unpersist();
    }

    @Test
    void distinctRowsStayDistinct() {
        SparkSession spark = session();
        spark.read().parquet(hits("a.parquet"), hits("b.parquet")).createOrReplaceTempView("twice");
        for (Dataset<Row> once : List.of(
                spark.sql("select distinct * from twice"), spark.table("twice").distinct())) {
            assertThat(Gemtrack.findTracks(once, SETTINGS).select("n_hits").collectAsList())
                    .hasSize(6)
                    .allMatch(track -> track.getInt(0) == 8);
        }
    }

    @Test
    void aSelectionThatDividesByZeroFailsOnlyThatEventInAnsiMode() {
        SparkSession spark = session();
        spark.conf().set("spark.sql.ansi.enabled", true);
        assertThat(Gemtrack.findTracks(
                                spark.read().parquet(hits("a.parquet")),
                                SETTINGS + "input.select-events = \"6 / event > 1\"")
                        .count())
                .isEqualTo(5);
        assertThat(spark.conf().get("spark.sql.ansi.enabled")).isEqualTo("true");
    }

    @Test
    void keysInTheHourThatSummerTimeSkipsStayApart() {
        SparkSession spark = session();
        spark.conf().set("spark.sql.session.timeZone", "Europe/Paris");
        Dataset<Row> hits = spark.read()
                .parquet(hits("a.parquet"))
                .selectExpr("timestamp_ntz'2026-03-29 00:30:00' + event * interval '1' hour as event", "x", "y");
        assertThat(Gemtrack.findTracks(hits, SETTINGS).select("event").collectAsList().stream()
                        .map(track -> track.getLong(0))
                        .sorted())
                .containsExactlyElementsOf(LongStream.range(0, 6)
                        .mapToObj(hour -> 1_000_000
                                * (Instant.parse("2026-03-29T00:30:00Z").getEpochSecond() + 3600 * hour))
                        .toList());
    }
}
