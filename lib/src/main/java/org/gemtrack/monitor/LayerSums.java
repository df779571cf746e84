package org.gemtrack.monitor;

import java.io.Serializable;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Side;
import org.gemtrack.trackfit.Crossings;

/** What tracks say of one layer. */
public record LayerSums(EfficiencyCounts tests, Residuals residuals) implements Serializable {
    public LayerSums plus(LayerSums other) {
        return new LayerSums(tests.plus(other.tests), residuals.plus(other.residuals));
    }

    /** Takes one of the layer's crossings, and an array to work in that has a place for each of the hits' axes. */
    public void add(Crossings crossings, int crossing, Axes axes, double[] residual) {
        Side side = crossings.side(crossing);
        boolean tested = crossings.isTested(crossing), passed = crossings.cluster(crossing) >= 0;
        if (side != null && tested) {
            tests.add(EfficiencyCounts.outcome(side, passed), 1);
        }
        // Near an edge, residuals are one-sided. A layer that is not flat has no edges to go by, and is never tested.
        if (side != null
                && passed
                && (tested || !crossings.sensor(crossing).face().flat())) {
            for (int axis = 0; axis < residual.length; axis++) {
                residual[axis] = axes.isAcross(axis) ? crossings.residual(crossing, axis) : 0;
            }
            residuals.add(residual);
        }
    }
}
