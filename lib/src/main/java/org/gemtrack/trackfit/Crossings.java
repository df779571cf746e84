package org.gemtrack.trackfit;

import org.gemtrack.cluster.PlacedClusters;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Sensor;
import org.gemtrack.detector.Side;
import org.jspecify.annotations.Nullable;

/**
 * Where an event's tracks cross its layers, each fitted without the layer that it crosses. Crossings are numbered through
 * the event. Only what holds on the sensor is stored, and the aligned frame's values are worked out on request.
 */
public final class Crossings {
    private static final int X = 0, Y = 1, XX = 2, XY = 3, YY = 4, RESIDUALS = 5, REALS = 7;
    private static final int TRACK = 0, SLOT = 1, CLUSTER = 2, SIDE = 3, TESTED = 4, WHOLES = 5;
    private static final Side[] SIDES = Side.values();

    private final PlacedClusters event;
    private final double[] reals;
    private final int[] wholes;
    private int size;

    /** Makes room for so many tracks. */
    public Crossings(PlacedClusters event, int tracks) {
        this.event = event;
        reals = new double[REALS * tracks * event.detector.size()];
        wholes = new int[WHOLES * tracks * event.detector.size()];
    }

    @SuppressWarnings("EnumOrdinal") // An array of objects would cost more than the crossing.
    void add(int track, int slot, Prediction at, int cluster, @Nullable Side side, boolean tested) {
        int real = REALS * size, whole = WHOLES * size++;
        reals[real + X] = at.x;
        reals[real + Y] = at.y;
        reals[real + XX] = at.xx;
        reals[real + XY] = at.xy;
        reals[real + YY] = at.yy;
        reals[real + RESIDUALS] = cluster < 0 ? Double.NaN : at.residualX(event.clusters, cluster);
        reals[real + RESIDUALS + 1] = cluster < 0 ? Double.NaN : at.residualY(event.clusters, cluster);
        wholes[whole + TRACK] = track;
        wholes[whole + SLOT] = slot;
        wholes[whole + CLUSTER] = cluster;
        wholes[whole + SIDE] = side == null ? -1 : side.ordinal();
        wholes[whole + TESTED] = tested ? 1 : 0;
    }

    /** Gives each track the number that it has at its old one's index. */
    public void renumber(int[] numbers) {
        for (int k = 0; k < size; k++) {
            wholes[WHOLES * k + TRACK] = numbers[track(k)];
        }
    }

    public int size() {
        return size;
    }

    public int track(int crossing) {
        return wholes[WHOLES * crossing + TRACK];
    }

    public int slot(int crossing) {
        return wholes[WHOLES * crossing + SLOT];
    }

    public Sensor sensor(int crossing) {
        return event.detector.sensor(slot(crossing));
    }

    /** Returns the layer's cluster there, or -1. */
    public int cluster(int crossing) {
        return wholes[WHOLES * crossing + CLUSTER];
    }

    /** Returns where the layer is from the track's other clusters; null if without this layer there would be no track. */
    public @Nullable Side side(int crossing) {
        int side = wholes[WHOLES * crossing + SIDE];
        return side < 0 ? null : SIDES[side];
    }

    /** Tells whether a hit was to be expected: the track does not need this layer, and crosses it inside and off its mask. */
    public boolean isTested(int crossing) {
        return wholes[WHOLES * crossing + TESTED] == 1;
    }

    /** Returns the sensor's own x there for 0, and its y for 1. */
    public double local(int crossing, int axis) {
        return reals[REALS * crossing + X + axis];
    }

    /** Returns the cluster less the crossing, along one of the sensor's axes; NaN if no cluster measures that. */
    public double localResidual(int crossing, int axis) {
        return reals[REALS * crossing + RESIDUALS + axis];
    }

    /** Returns the crossing in the aligned frame, along one of the hits' axes. */
    public double point(int crossing, int axis) {
        Frame frame = sensor(crossing).frame();
        double x = local(crossing, 0), y = local(crossing, 1);
        return event.detector.axes().component(axis, frame.u(x, y), frame.v(x, y), frame.w(x, y));
    }

    public double error(int crossing, int axis) {
        return Math.sqrt(variance(crossing, step(crossing, axis, 1, 0), step(crossing, axis, 0, 1)));
    }

    /** Returns the residual in the aligned frame, along one of the hits' axes. */
    public double residual(int crossing, int axis) {
        return step(crossing, axis, localResidual(crossing, 0), localResidual(crossing, 1));
    }

    public double pull(int crossing, int axis) {
        int cluster = cluster(crossing);
        if (cluster < 0) {
            return Double.NaN;
        }
        double byX = step(crossing, axis, 1, 0), byY = step(crossing, axis, 0, 1);
        double own = byX * byX / event.weight(cluster, 0) + (byY == 0 ? 0 : byY * byY / event.weight(cluster, 1));
        return residual(crossing, axis) / Math.sqrt(variance(crossing, byX, byY) + own);
    }

    /** Returns what a step on the sensor is along one of the hits' axes. */
    private double step(int crossing, int axis, double x, double y) {
        Frame frame = sensor(crossing).frame();
        double u = frame.ux() * x + frame.uy() * y, v = frame.vx() * x + frame.vy() * y;
        return event.detector.axes().component(axis, u, v, frame.wx() * x + frame.wy() * y);
    }

    private double variance(int crossing, double byX, double byY) {
        int at = REALS * crossing;
        return byX * byX * reals[at + XX] + 2 * byX * byY * reals[at + XY] + byY * byY * reals[at + YY];
    }
}
