package org.gemtrack.align.fine;

import org.gemtrack.detector.Beam;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.trackfit.Trajectory;

/**
 * A track that a detector is learned from.
 *
 * @param weight the probability that it is a particle's, and no chance
 * @param softness how many times the detector's scattering it has
 * @param beam that of its run
 */
record WeightedTrack(Measurements event, Trajectory fit, double weight, double softness, Beam beam) {}
