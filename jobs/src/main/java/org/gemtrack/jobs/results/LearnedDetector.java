package org.gemtrack.jobs.results;

import java.util.List;
import org.gemtrack.align.Alignment;
import org.gemtrack.event.Readout;
import org.gemtrack.jobs.config.Settings;

/**
 * What an alignment gave.
 *
 * @param settings those that were given, with the learned detector over them
 * @param sample the events that it was learned from
 */
public record LearnedDetector(Settings settings, Alignment alignment, List<Readout> sample, double seconds) {}
