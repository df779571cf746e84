package org.gemtrack.jobs.input;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** The sources of an input whose rows are of one kind, events or hits, brought to the same columns. The key comes first. */
interface Shaped {
    /** Returns the rows that {@code input.select-events} keeps, with at least their keys. */
    Dataset<Row> rows();

    JavaRDD<RawEvent> events();

    /** Returns the events whose keys pass a test, which about some share of them do. */
    JavaRDD<RawEvent> events(Input.KeyTest wanted, double share);

    /** Counts the events that {@code input.select-events} leaves out. */
    long deselected();
}
