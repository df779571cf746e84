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
    /** What a crossing that would have been a test is marked with, if its track is not in time. */
    private static final int OUT_OF_TIME = 2;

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
        reals[real + RESIDUALS + 1] =
                cluster < 0 || event.detector.sensor(slot).face().hasStrips()
                        ? Double.NaN
                        : at.residualY(event.clusters, cluster);
        wholes[whole + TRACK] = track;
        wholes[whole + SLOT] = slot;
        wholes[whole + CLUSTER] = cluster;
        wholes[whole + SIDE] = side == null ? -1 : side.ordinal();
        wholes[whole + TESTED] = tested ? 1 : 0;
    }

    /** Takes the first crossing of the last track, which then tests no layer under test. */
    void markOutOfTime(int from) {
        for (int k = from; k < size; k++) {
            if (!sensor(k).tracks()) {
                wholes[WHOLES * k + TESTED] = wholes[WHOLES * k + TESTED] == 0 ? 0 : OUT_OF_TIME;
                wholes[WHOLES * k + SIDE] = -1;
            }
        }
    }

    /** Returns the first crossing of the track that makes another. A track's crossings follow each other. */
    public int firstOfTrack(int crossing) {
        int k = crossing;
        while (k > 0 && k < size && track(k - 1) == track(crossing)) {
            k--;
        }
        return k;
    }

    /** Returns the crossing of a slot by the track that makes another crossing, or -1. */
    public int find(int other, int slot) {
        for (int k = firstOfTrack(other); k < size && track(k) == track(other); k++) {
            if (slot(k) == slot) {
                return k;
            }
        }
        return -1;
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

    public boolean isOutOfTime(int crossing) {
        return wholes[WHOLES * crossing + TESTED] == OUT_OF_TIME;
    }

    /** Returns the sensor's own x there for 0, and its y for 1. */
    public double local(int crossing, int axis) {
        return reals[REALS * crossing + X + axis];
    }

    /** Returns the sensor's own y of the channels there, which is zero for strips. */
    public double row(int crossing) {
        return sensor(crossing).face().row(local(crossing, 1));
    }
    /** Returns the cluster less the crossing, along one of the sensor's axes; NaN if no cluster measures that. */
    public double localResidual(int crossing, int axis) {
        return reals[REALS * crossing + RESIDUALS + axis];
    }

    /** Returns the variance of the track alone, along one of the sensor's axes. */
    public double localVariance(int crossing, int axis) {
        return reals[REALS * crossing + (axis == 0 ? XX : YY)];
    }

    public double localPull(int crossing, int axis) {
        int cluster = cluster(crossing);
        return cluster < 0
                ? Double.NaN
                : localResidual(crossing, axis)
                        / Math.sqrt(localVariance(crossing, axis) + 1 / event.weight(cluster, axis));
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
        if (sensor(crossing).face().hasStrips()) {
            return isMeasured(crossing, axis) ? step(crossing, axis, localResidual(crossing, 0), 0) : Double.NaN;
        }
        return step(crossing, axis, localResidual(crossing, 0), localResidual(crossing, 1));
    }

    private boolean isMeasured(int crossing, int axis) {
        return axis != event.detector.axes().w()
                && sensor(crossing).measures(axis == event.detector.axes().u() ? 0 : 1);
    }

    public double pull(int crossing, int axis) {
        int cluster = cluster(crossing);
        if (cluster < 0) {
            return Double.NaN;
        } else if (sensor(crossing).face().hasStrips()) {
            return isMeasured(crossing, axis)
                    ? Math.signum(step(crossing, axis, 1, 0)) * localPull(crossing, 0)
                    : Double.NaN;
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
