package org.gemtrack.jobs.output;

import java.io.Serializable;

/**
 * A file that one attempt at a task wrote.
 *
 * @param number the task's partition
 * @param attempt the file's name among all attempts
 */
public record Part(String table, int number, String attempt) implements Serializable {}
