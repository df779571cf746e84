package org.gemtrack.refit;

import java.io.Serializable;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Side;
import org.jspecify.annotations.Nullable;

/**
 * Where a track that was fitted without a layer crosses it. Vectors are in the aligned frame, in the hits' order of
 * axes.
 *
 * @param local the crossing in the sensor's own coordinates
 * @param tested whether a hit was to be expected: the crossing is inside the sensor and off its masked channels, and
 *     the track stands without this layer
 * @param side null unless the track stands without this layer
 * @param match the layer's cluster there, if it has one
 */
@SuppressWarnings("ArrayRecordComponent")
public record Crossing(
        int slot,
        double[] point,
        double[] error,
        Pair local,
        boolean tested,
        @Nullable Side side,
        @Nullable Match match)
        implements Serializable {
    Crossing untested() {
        return new Crossing(slot, point, error, local, false, null, match);
    }

    /**
     * The cluster at a crossing.
     *
     * @param residual the cluster less the crossing; NaN along the normal
     * @param pull that over its error, which includes both the cluster's and the track's */
    @SuppressWarnings("ArrayRecordComponent")
    public record Match(int cluster, double[] residual, double[] pull) implements Serializable {}
}
