/**
 * The gemtrack commands. Their interface is the command line, the settings and the tables. Nothing below this package
 * is a Java API: a class is public only so that its neighbours can reach it.
 */
package org.gemtrack.jobs;
