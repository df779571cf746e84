package org.gemtrack.jobs.benchmark;

import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** What scripts/benchmark compares the job with, and how it makes larger inputs: plain Spark SQL on pad events. */
public final class PlainSpark {
    private static final String HITS = "x, y, z, layer, chip, channel, energy";

    private PlainSpark() {}

    /** Takes copy, tenfold or explode, then an input and an output. */
    public static void main(String[] arguments) {
        try (SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", false)
                .config("spark.driver.host", "127.0.0.1")
                .getOrCreate()) {
            Dataset<Row> events = spark.read().parquet(arguments[1]);
            Dataset<Row> rows = switch (arguments[0]) {
                case "copy" -> events.selectExpr(("run, event, " + HITS).split(", ", -1));
                case "tenfold" ->
                    events.selectExpr(("run, event, " + HITS).split(", ", -1))
                            .withColumn(
                                    "event",
                                    org.apache.spark.sql.functions.expr(
                                            "explode(sequence(10 * event, 10 * event + 9))"));
                case "explode" -> events.selectExpr("run", "event", "inline(arrays_zip(" + HITS + "))");
                default -> throw new IllegalArgumentException(arguments[0]);
            };
            rows.write().mode("overwrite").parquet(arguments[2]);
        }
    }
}
