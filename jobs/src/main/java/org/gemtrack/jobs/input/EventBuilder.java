package org.gemtrack.jobs.input;

import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Makes events of those sources of an input whose rows are of one kind: events, hits or a stream. */
interface EventBuilder {
    /** Returns the rows that {@code input.select-events} keeps, with at least the columns of their keys. */
    Dataset<Row> rows();

    JavaRDD<RawEvent> events();

    /** Returns the events whose keys pass a test, which about some share of them do. */
    JavaRDD<RawEvent> events(Input.KeyTest wanted, double share);

    /** Counts the events that {@code input.select-events} leaves out. */
    long deselected();
}
