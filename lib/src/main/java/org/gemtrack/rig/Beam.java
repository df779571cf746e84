package org.gemtrack.rig;

import java.io.Serializable;
import org.gemtrack.detector.Pair;

/**
 * The particles of an event.
 *
 * @param particles their mean number
 * @param spot the Gaussian width of the beam, at the middle of the stack
 * @param divergence that of its slopes
 */
public record Beam(double particles, Pair spot, Pair slopes, double divergence) implements Serializable {
    public Beam towards(Pair other) {
        return new Beam(particles, spot, other, divergence);
    }
}
