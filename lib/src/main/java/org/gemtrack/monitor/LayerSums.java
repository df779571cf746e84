package org.gemtrack.monitor;

import java.io.Serializable;
import org.gemtrack.detector.DeadLines;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.Probe;
import org.gemtrack.tracking.TrackSide;

/**
 * What tracks say of one layer.
 *
 * @param nearDeadLines those of the tests that may have been of a dead column or row
 */
public record LayerSums(EfficiencyCounts tests, EfficiencyCounts nearDeadLines, Residuals residuals)
        implements Serializable {
    public LayerSums plus(LayerSums other) {
        return new LayerSums(
                tests.plus(other.tests), nearDeadLines.plus(other.nearDeadLines), residuals.plus(other.residuals));
    }

    /** Takes one of the layer's crossings, and an array to work in that has a place for each of the hits' axes. */
    void add(Crossing crossing, double[] residual) {
        TrackSide side = crossing.side();
        if (side != null && crossing.isTested()) {
            int outcome = EfficiencyCounts.outcome(side, crossing.hasCluster());
            tests.add(outcome, 1);
            nearDeadLines.add(outcome, isNearDeadLine(crossing) ? 1 : 0);
        }
        // Near an edge, residuals are one-sided. A layer that is not flat has no edges to go by, and is never tested.
        if (side != null
                && crossing.hasCluster()
                && (crossing.isTested() || !crossing.sensor().face().flat())) {
            crossing.residuals(residual);
            residuals.add(residual);
        }
    }

    private static boolean isNearDeadLine(Crossing crossing) {
        DeadLines dead = crossing.sensor().mask().dead();
        return !dead.isEmpty()
                && dead.isNear(crossing.local(0), crossing.row(), reach(crossing, 0), reach(crossing, 1));
    }

    private static double reach(Crossing crossing, int axis) {
        return crossing.sensor().pitch().at(axis) / 2
                + Probe.MARGIN * Math.sqrt(crossing.expected().variance(axis));
    }
}
