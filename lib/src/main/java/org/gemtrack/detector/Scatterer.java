package org.gemtrack.detector;

import java.io.Serializable;
import java.util.List;

/**
 * A passive layer, such as a target or a block of copper. It lies straight across the stack, has no hits, and only scatters.
 *
 * @param depth that of its middle
 * @param length how far it extends in depth
 * @param scattering the width of the angle by which it turns a track, as a {@link Sensor}'s
 */
public record Scatterer(int layer, double depth, double length, double scattering) implements Serializable {
    public Scatterer scattering(double other) {
        return new Scatterer(layer, depth, length, other);
    }

    /** Returns the depths of the equal kinks that turn and displace a track as much as it does. */
    public List<Double> kinks() {
        return length == 0 ? List.of(depth) : List.of(depth - length / Math.sqrt(12), depth + length / Math.sqrt(12));
    }
}
