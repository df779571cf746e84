package org.gemtrack.detector;

import java.io.Serializable;
import java.util.List;

/**
 * How the rows of a lattice are shifted against each other, as those of bricked and hexagonal pixels are.
 *
 * @param axis the one along which they are shifted
 * @param offsets those of the first rows, after which they repeat. None for a plain grid
 */
public record Stagger(int axis, List<Double> offsets) implements Serializable {
    public static final Stagger NONE = new Stagger(0, List.of());

    public boolean shifts(int along) {
        return along == axis && !offsets.isEmpty();
    }

    double offset(long row) {
        return offsets.get(Math.floorMod(row, offsets.size()));
    }
}
