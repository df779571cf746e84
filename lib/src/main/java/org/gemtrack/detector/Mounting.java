package org.gemtrack.detector;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.geometry.Axes;
import org.gemtrack.stats.Matrix2;

/** Which way round a sensor was put in: mirrored in u or not, and then turned from u towards v by right angles. */
public record Mounting(boolean mirrored, int quarterTurns) implements Serializable {
    public static final Mounting NOMINAL = new Mounting(false, 0);

    /** Returns those that are possible, the nominal one first. */
    public static List<Mounting> all(Axes axes) {
        return IntStream.range(0, axes.across() == 1 ? 2 : 8)
                .mapToObj(k -> new Mounting(k % 2 == 1, k / 2))
                .toList();
    }

    /** Returns the map from the sensor's axes to the aligned ones. It is exact, which a cosine of π/2 is not. */
    public Matrix2 matrix() {
        Matrix2 matrix = Matrix2.diagonal(mirrored ? -1 : 1, 1);
        for (int quarter = 0; quarter < Math.floorMod(quarterTurns, 4); quarter++) {
            matrix = new Matrix2(0, -1, 1, 0).times(matrix);
        }
        return matrix;
    }

    /** Returns the mounting that is this one, and then another. */
    public Mounting then(Mounting next) {
        int turns = next.quarterTurns + (next.mirrored ? -quarterTurns : quarterTurns);
        return new Mounting(mirrored != next.mirrored, Math.floorMod(turns, 4));
    }
}
