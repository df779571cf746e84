package org.gemtrack.jobs.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.gemtrack.jobs.cli.Duck.assertSame;
import static org.gemtrack.jobs.input.Tracks.HITS;
import static org.gemtrack.jobs.input.Tracks.LISTS;
import static org.gemtrack.jobs.input.Tracks.STRUCTS;
import static org.gemtrack.jobs.input.Tracks.assertFound;
import static org.gemtrack.jobs.input.Tracks.reconstruct;
import static org.gemtrack.jobs.input.Tracks.save;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.gemtrack.jobs.cli.Gemtrack;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SourcesTest {
    private static final String ICEBERG = "org.apache.iceberg.spark.SparkCatalog";

    @TempDir
    Path dir;

    private final SparkSession spark = Gemtrack.spark().sql().newSession();

    private Dataset<Row> read(String query) throws IOException {
        // The fast reader of Spark 3.5 refuses the padding in DuckDB's pages.
        spark.conf().set("spark.sql.parquet.enableVectorizedReader", false);
        return spark.read().parquet(save(dir.resolve("in.parquet"), query).toString());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void orcGivesTheTablesOfParquet(boolean byHit) throws IOException {
        read("from " + (byHit ? HITS : STRUCTS)).write().orc(dir.resolve("orc").toString());
        Path expected = Gemtrack.output(dir, "reconstruct --resolution 0.1 --min-hits 4", dir.resolve("in.parquet"));
        assertFound(dir, reconstruct(dir, dir.resolve("orc"), "--format orc"), 20);
        assertSame(dir.resolve("out"), expected, "events", "tracks");
        reconstruct(dir, dir.resolve("orc")).refused("--format");
    }

    @Test
    void aFileThatTwoInputsHoldIsRefused() throws IOException {
        read("from " + HITS).write().orc(dir.resolve("orc").toString());
        reconstruct(dir, dir.resolve("orc"), dir.resolve("orc/*.orc"), "--format orc")
                .refused("in two of the inputs");
    }

    @Test
    void theBeamsEnergyInAFolderIsNotTheHits() throws IOException {
        read("select * exclude (energy) from " + HITS)
                .write()
                .orc(dir.resolve("bare/energy=10").toString());
        assertFound(dir, reconstruct(dir, dir.resolve("bare"), "--format orc"), 20);
        assertThat(dir.resolve("out/mip_channels")).doesNotExist();

        read("from " + HITS).write().orc(dir.resolve("full/energy=10").toString());
        assertFound(dir, reconstruct(dir, dir.resolve("full/energy=10"), "--format orc"), 20);
        assertThat(dir.resolve("out/mip_channels")).exists();
    }

    @Test
    void aViewOfTheCatalogIsRead() throws IOException {
        read("from " + LISTS).where("event < 7").createOrReplaceGlobalTempView("beam");
        assertFound(dir, reconstruct(dir, "--table global_temp.beam"), 7);
    }

    @Test
    void anUnknownFormatOrTableIsRefused() throws IOException {
        reconstruct(dir, save(dir.resolve("in.parquet"), "from " + LISTS), "--format nonesuch")
                .refused("nonesuch", "GEMTRACK_CLASSPATH");
        reconstruct(dir, "--table global_temp.nonesuch").refused("nonesuch");
    }

    @ParameterizedTest
    @CsvSource({
        "_delta_log/0.json,--format delta",
        ".hoodie/hoodie.properties,--format hudi",
        "metadata/v1.metadata.json,--format iceberg"
    })
    void aTableWithALogIsNotReadAsPlainFiles(String log, String remedy) throws IOException {
        save(dir.resolve("table/data/part-0.parquet"), "from " + LISTS);
        Files.createDirectories(dir.resolve("table").resolve(log).getParent());
        Files.createFile(dir.resolve("table").resolve(log));
        reconstruct(dir, dir.resolve("table")).refused(remedy);
        reconstruct(dir, dir.resolve("table/data")).refused(remedy);
        reconstruct(dir, dir.resolve("table/data"), "--format parquet").refused(remedy);
    }

    static boolean hasIceberg() {
        return ClassLoader.getSystemResource(ICEBERG.replace('.', '/') + ".class") != null;
    }

    /** Only the profile for Spark 3.5 has Iceberg. */
    @Test
    @EnabledIf("hasIceberg")
    void rowsThatWereDeletedFromAnIcebergTableStayDeleted() throws Exception {
        // The command makes a session of its own, which starts from the context's settings.
        Map<String, String> catalog = Map.of("", ICEBERG, ".type", "hadoop", ".warehouse", dir.toString());
        catalog.forEach((key, value) -> spark.sparkContext().conf().set("spark.sql.catalog.lake" + key, value));
        catalog.forEach((key, value) -> spark.conf().set("spark.sql.catalog.lake" + key, value));
        read("from " + LISTS).writeTo("lake.beam.events").create();
        spark.sql("delete from lake.beam.events where event >= 12");

        assertFound(dir, reconstruct(dir, "--table lake.beam.events"), 12);
        assertFound(
                dir,
                reconstruct(
                        dir, dir.resolve("beam/events"), "--format iceberg", "--set=input.select-events=size(x) > 8"),
                4);
        reconstruct(dir, dir.resolve("beam/events")).refused("Iceberg", "--table");
    }
}
