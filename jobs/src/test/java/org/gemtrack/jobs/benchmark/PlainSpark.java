package org.gemtrack.jobs.benchmark;

import java.io.IOException;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What scripts/benchmark compares the job with, and how it makes larger inputs: plain Spark SQL on simulated events. */
public final class PlainSpark {
    private static final String HITS = "x, y, z, layer, chip, channel, energy";

    private PlainSpark() {}

    /** Takes copy, sort, tenfold or explode, then an input and an output. */
    public static void main(String[] arguments) throws IOException {
        try (SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .getOrCreate()) {
            Dataset<Row> events = spark.read().parquet(arguments[1]);
            Dataset<Row> rows = switch (arguments[0]) {
                case "copy" ->
                    events.drop(Stream.of(events.columns())
                            .filter(name -> name.startsWith("truth_"))
                            .toArray(String[]::new));
                // One after another, since side by side the copies would compress away and be fitted from the cache.
                case "tenfold" ->
                    LongStream.range(0, 10)
                            .mapToObj(copy -> events.withColumn(
                                    "event", events.col("event").plus(copy << 32)))
                            .reduce(Dataset::union)
                            .orElseThrow();
                case "sort" -> events.orderBy("time");
                case "explode" -> events.selectExpr("run", "event", "inline(arrays_zip(" + HITS + "))");
                default -> throw new IllegalArgumentException(arguments[0]);
            };
            rows.write().mode("overwrite").parquet(arguments[2]);
        }
    }
}
