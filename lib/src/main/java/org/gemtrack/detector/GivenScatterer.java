package org.gemtrack.detector;

import java.io.Serializable;

/** What the user has said of a passive layer, in the terms of {@link Scatterer}. */
public record GivenScatterer(int layer, double depth, double length, GivenThickness thickness) implements Serializable {
    /** In radians: until its thickness is learned, it may turn a track so far, which leaves its kink all but free. */
    private static final double FREE_KINK = 0.01;

    public Scatterer in(Beam beam) {
        return new Scatterer(layer, depth, length, thickness.kink(beam, FREE_KINK));
    }
}
