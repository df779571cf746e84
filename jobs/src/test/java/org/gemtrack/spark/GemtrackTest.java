package org.gemtrack.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.cli.Duck.number;
import static org.gemtrack.jobs.cli.Duck.table;
import static org.gemtrack.jobs.cli.Gemtrack.ECAL;
import static org.gemtrack.jobs.cli.Gemtrack.HOME;
import static org.gemtrack.jobs.cli.Gemtrack.output;
import static org.gemtrack.jobs.cli.Gemtrack.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Isolated("It replaces the default session.")
class GemtrackTest {
    private static final String SETTINGS = "fit { resolution = 1.6, min-hits = 4 }";

    @TempDir
    static Path dir;

    private static SparkSession spark;
    private static Dataset<Row> events;
    private static Path beam, expected;

    @BeforeAll
    static void startASessionWithTheExtensions() {
        beam = output(dir, "simulate pads --events 1500");
        expected = output(dir, "reconstruct --resolution 1.6 --min-hits 4", beam);
        spark().sql();
        SparkSession.clearActiveSession();
        SparkSession.clearDefaultSession();
        spark = SparkSession.builder()
                .withExtensions(new Extensions())
                .config("spark.sql.ansi.enabled", true)
                .getOrCreate();
        events = spark.read().parquet(beam.resolve("events").toString());
        events.createOrReplaceTempView("events");
    }

    private static String example(String language) throws IOException {
        return Files.readString(HOME.resolve("docs/spark.md"))
                .replaceFirst("(?s).*?```" + language + "\n(.*?)```.*", "$1");
    }

    private static Dataset<Row> tracksIn(Path output) {
        return spark.read().parquet(output.resolve("tracks").toString());
    }

    private static void assertSameRows(Dataset<Row> rows, Dataset<Row> wanted) {
        assertThat(rows.dtypes()).isEqualTo(wanted.dtypes());
        assertThat(new HashSet<>(rows.collectAsList()))
                .isNotEmpty()
                .hasSize((int) wanted.count())
                .isEqualTo(new HashSet<>(wanted.collectAsList()));
    }

    @Test
    void theManualsJavaRunsAndLeavesTheSessionAlone() throws IOException {
        Object before = spark.conf().getAll();
        String folder = dir.resolve("manual").toString();

        String settings = "fit { resolution = 1.6, min-hits = 4 }";

        Dataset<Row> tracks = Gemtrack.findTracks(events, settings);
        long steep = tracks.where("degrees(theta) > 20").count();

        Gemtrack.reconstruct(events, settings, folder);
        Gemtrack.reconstruct(events, settings, folder, Gemtrack.Option.ALIGN, Gemtrack.Option.OVERWRITE);

        assertThat(Path.of("src/test/java/org/gemtrack/spark/GemtrackTest.java"))
                .content()
                .containsIgnoringWhitespaces(example("java"));
        assertThat(steep).isPositive().isEqualTo((long)
                number("select count(*) from %s where degrees(theta) > 20", table(expected, "tracks")));
        assertThat(Path.of(folder, "alignment/detector.conf")).exists();
        assertThat(spark.conf().getAll()).isEqualTo(before);
        assertThat(SparkSession.active()).isSameAs(spark);
        assertThat(spark.sparkContext().isStopped()).isFalse();
    }

    @Test
    void everyLayoutGivesTheCommandsTracks() {
        String hits = "arrays_zip(x, y, z, layer, chip, channel, energy)";
        Dataset<Row> byHit = events.selectExpr("run", "event", "inline(" + hits + ")");
        for (Dataset<Row> layout : List.of(events, byHit, events.selectExpr("run", "event", hits + " as hits"))) {
            assertSameRows(Gemtrack.findTracks(layout, SETTINGS), tracksIn(expected));
        }
    }

    @ParameterizedTest
    @CsvSource({"false, 4", "true, 3"})
    void theLastOfThreePartitionsIsSharedByTwoCoresUnlessItIsShuffled(boolean shuffled, int tasks) {
        Dataset<Long> ids = spark.range(0, 300, 1, 3);
        Dataset<Row> lines = (shuffled ? ids.repartition(3) : ids)
                .selectExpr("id as event", "sequence(0, 90, 10) as x", "sequence(0, 45, 5) as y");
        Path out = dir.resolve("shared" + tasks);
        Gemtrack.reconstruct(lines, SETTINGS, out.toString());
        assertThat(number(
                        "select count(distinct filename) from read_parquet(%s, filename = true)", table(out, "events")))
                .isEqualTo(tasks);
        assertThat(tracksIn(out).select("event").as(Encoders.LONG()).collectAsList())
                .containsExactlyInAnyOrderElementsOf(ids.collectAsList());
    }

    @Test
    void reconstructWritesWhatTheCommandWritesAndDoesNotReplaceIt() {
        Path out = dir.resolve("job");
        String settings = "include \"" + ECAL + "\"";
        Gemtrack.reconstruct(events.repartition(3), settings, out.toString());
        assertSame(
                out, output(dir, "reconstruct", beam, "--config", ECAL), "events", "tracks", "layers", "mip_spectra");
        assertThatThrownBy(() -> Gemtrack.reconstruct(events, settings, out.toString()))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("exists");
    }

    @Test
    void aMistakeNamesItsRemedy() {
        assertThatThrownBy(() -> Gemtrack.findTracks(events, "fit.resolutoin = 1"))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("fit.resolution");
        assertThatThrownBy(() -> Gemtrack.findTracks(events.drop("y"), ""))
                .isExactlyInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("input.columns.y");
    }

    @Test
    void theManualsSqlGivesTheCommandsTracks() throws IOException {
        assertSameRows(spark.sql(example("sql")), tracksIn(expected).drop("run"));
        assertSameRows(
                events.selectExpr(
                        "run", "event", "inline(find_tracks(arrays_zip(x, y, z, layer), '" + SETTINGS + "'))"),
                tracksIn(expected));
    }

    @Test
    void inSqlAnInvalidEventIsNullAndOneWithoutTracksIsEmpty() {
        assertThat(spark.sql("""
                select to_json(find_tracks(struct(x, y), 'fit { resolution = 0.1, min-hits = 3 }').hit_index) from values
                (1, array(0, 10, null, 20), array(0, 1, 5, 2)), (2, array(1), array(1)), (3, array(1, 2), array(1)), (4, null, array(1))
                t(event, x, y) order by event""").collectAsList())
                .extracting(row -> row.getString(0))
                .containsExactly("[[0,1,3]]", "[]", null, null);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "struct(x), ''|input.columns.y",
                "struct(x[0] as x, y[0] as y)|collect_list",
                "struct(x, y), string(event)|constant",
                "struct(x, y), 'fit.shapes = helix'|does not suit 2D",
                "struct(x, y), 'input.select-hits = true'|filter"
            })
    void aWrongCallIsRefusedBeforeAnyWork(String arguments, String remedy) {
        assertThatThrownBy(() -> spark.sql("select find_tracks(" + arguments + ") from events"))
                .hasMessageContaining(remedy);
    }

    @Test
    void alignGivesSettingsThatFollowACampaignWhichSqlCannot() {
        Dataset<Row> campaign = spark.read()
                .parquet(output(dir, "simulate campaign --events 3200")
                        .resolve("events")
                        .toString())
                .where("run in (2, 3)");
        String learned = Gemtrack.align(campaign, "", dir.resolve("learned").toString());
        assertThat(Gemtrack.findTracks(campaign, learned)
                        .groupBy("run")
                        .avg("n_hits")
                        .collectAsList())
                .hasSize(2)
                .satisfies(runs -> assertThat(runs.get(0).getDouble(1))
                        .isCloseTo(runs.get(1).getDouble(1), withinPercentage(2)));
        assertThatThrownBy(() -> campaign.selectExpr("find_tracks(struct(x, y, z, layer), '" + learned + "')"))
                .hasMessageContaining("detector.periods = none");
    }
}
