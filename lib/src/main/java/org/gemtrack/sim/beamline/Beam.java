package org.gemtrack.sim.beamline;

import java.io.Serializable;
import org.gemtrack.stats.Vector2;

/**
 * The particles of an event.
 *
 * @param particles their mean number
 * @param spot the Gaussian width of the beam, at the middle of the stack
 * @param divergence that of its slopes
 */
public record Beam(double particles, Vector2 spot, Vector2 slopes, double divergence) implements Serializable {
    public Beam towards(Vector2 other) {
        return new Beam(particles, spot, other, divergence);
    }
}
