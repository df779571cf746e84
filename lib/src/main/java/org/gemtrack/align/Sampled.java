package org.gemtrack.align;

import org.gemtrack.detector.Readout;

/**
 * An event of the sample that a detector is learned from.
 *
 * @param run its run's place among the sample's runs
 */
public record Sampled(int run, Readout readout) {}
