package org.gemtrack.sim.beamline;

import java.io.Serializable;
import org.gemtrack.stats.Vector2;

/**
 * The particles of an event.
 *
 * @param particles their mean number
 * @param spot the Gaussian width of the beam, at the middle of the stack
 * @param divergence that of its slopes
 * @param slowest how many times as much as the fastest the slowest particle scatters. The others lie evenly between, in the logarithm
 */
public record ParticleGun(double particles, Vector2 spot, Vector2 slopes, double divergence, double slowest)
        implements Serializable {
    public ParticleGun(double particles, Vector2 spot, Vector2 slopes, double divergence) {
        this(particles, spot, slopes, divergence, 1);
    }

    public ParticleGun towards(Vector2 other) {
        return new ParticleGun(particles, spot, other, divergence, slowest);
    }
}
