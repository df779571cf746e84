package org.gemtrack.jobs.output;

import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/**
 * A file that one attempt at a task wrote.
 *
 * @param number the task's partition
 */
public record Part(String table, int number, Path attempt, long rows) implements Serializable {}
