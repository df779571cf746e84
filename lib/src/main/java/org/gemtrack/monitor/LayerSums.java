package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.function.IntToDoubleFunction;
import org.gemtrack.detector.Axes;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Side;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.trackfit.Probe;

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
    public void add(Crossings crossings, int crossing, Axes axes, double[] residual) {
        Side side = crossings.side(crossing);
        boolean tested = crossings.isTested(crossing), passed = crossings.cluster(crossing) >= 0;
        if (side != null && tested) {
            tests.add(EfficiencyCounts.outcome(side, passed), 1);
            if (isNearDeadLine(crossings, crossing)) {
                nearDeadLines.add(EfficiencyCounts.outcome(side, passed), 1);
            }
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

    private static boolean isNearDeadLine(Crossings crossings, int crossing) {
        Sensor sensor = crossings.sensor(crossing);
        IntToDoubleFunction reach =
                axis -> sensor.pitch().at(axis) / 2 + Probe.MARGIN * Math.sqrt(crossings.localVariance(crossing, axis));
        return !sensor.mask().dead().isEmpty()
                && sensor.mask()
                        .dead()
                        .isNear(
                                crossings.local(crossing, 0),
                                crossings.row(crossing),
                                reach.applyAsDouble(0),
                                reach.applyAsDouble(1));
    }
}
