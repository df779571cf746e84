package org.gemtrack.sim;

import org.gemtrack.shape.Geometry;

/**
 * A simulated particle.
 *
 * @param shape the label of its shape
 * @param geometry where it went
 */
public record TrueTrack(String shape, Geometry geometry) {}
