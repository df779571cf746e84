/** gemtrack for Spark programs: on DataFrames, and in SQL. It is the public part of the jobs. */
package org.gemtrack.spark;
