package org.gemtrack.history;

import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.stats.ChangePoint;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.ExpectedWidths;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.TrackedEvent;

/** What some consecutive events say of the layers. The sums are integers, so blocks add exactly. */
public final class EventBlock implements Serializable {
    /** The moves that a layer's pulls show: a shift along each of its axes, a turn and a stretch. */
    static final int MOVES = 4, STRETCH = 3;

    /** Pulls are cut off at this, so that a few tracks cannot fake a move. They and their levers are summed in steps of this many to one. */
    private static final double LARGEST_PULL = 4, STEPS = 64;

    private static final int ALL = 0, TRACKS = 1, EVENTS = 2, TRACKED = 3, CLUSTERS = 4, HEAD = 5;
    private static final int LIT = 0, TESTED = 1, PASSED = 2, SQUARES = 3, LEVERS = 4, PULLS = 5, EACH = PULLS + MOVES;
    long first = Long.MAX_VALUE, last = Long.MIN_VALUE;
    private final long[] sums;

    /** The units of a detector's residuals and places. */
    static final class Scale implements Serializable {
        /** By slot and axis: the inverse of a residual's usual width, and the sensor's middle. */
        private final double[] perWidth, middles;

        /** By slot: the inverse of its size. It is zero for coarse pads, whose pattern fakes a stretch. */
        private final double[] perSize;

        Scale(Detector detector) {
            // A single pad is followed by its edges, which each run has of its own.
            List<Vector2> widths = ExpectedWidths.ofLocalResiduals(detector);
            perWidth = IntStream.range(0, 2 * detector.size())
                    .mapToDouble(k -> detector.sensor(k / 2).isOnePad()
                            ? 0
                            : 1 / widths.get(k / 2).at(k % 2))
                    .toArray();
            middles = detector.sensors().stream()
                    .map(sensor -> sensor.outline().middle())
                    .flatMapToDouble(middle -> DoubleStream.of(middle.u(), middle.v()))
                    .toArray();
            perSize = IntStream.range(0, detector.size())
                    .mapToDouble(slot -> detector.isCoarse(slot)
                            ? 0
                            : 4 / detector.sensor(slot).outline().size().length())
                    .toArray();
        }

        int layers() {
            return perSize.length;
        }
    }

    EventBlock(int layers) {
        sums = new long[HEAD + EACH * layers];
    }

    int layers() {
        return (sums.length - HEAD) / EACH;
    }

    /** Takes an event and its number. Only one that is clean, and that lights three layers, says anything of them. */
    EventBlock add(long number, TrackedEvent event, Scale scale) {
        first = Math.min(first, number);
        last = Math.max(last, number);
        sums[ALL]++;
        sums[TRACKS] += event.tracks().size();
        LayerClusters clusters = event.clusters();
        if (event.isClean() && event.detector().isPlanar() && clusters.layers() >= 3) {
            sums[EVENTS]++;
            sums[TRACKED] += event.tracks().isEmpty() ? 0 : 1;
            sums[CLUSTERS] += clusters.inLayers();
            for (int slot = 0, at = HEAD; at < sums.length; slot++, at += EACH) {
                sums[at + LIT] += clusters.count(slot) > 0 ? 1 : 0;
            }
            event.forEachCrossing(crossing -> add(crossing, scale));
        }
        return this;
    }

    private void add(Crossing crossing, Scale scale) {
        int slot = crossing.slot(), at = HEAD + EACH * slot;
        sums[at + TESTED] += crossing.isTested() ? 1 : 0;
        if (crossing.isTested() && crossing.hasCluster()) {
            long x = steps(crossing.localResidual(0) * scale.perWidth[2 * slot]);
            long y = steps(crossing.localResidual(1) * scale.perWidth[2 * slot + 1]);
            long u = steps((crossing.local(0) - scale.middles[2 * slot]) * scale.perSize[slot]);
            long v = steps((crossing.local(1) - scale.middles[2 * slot + 1]) * scale.perSize[slot]);
            sums[at + PASSED]++;
            sums[at + SQUARES] += x * x + y * y;
            sums[at + LEVERS] += u * u + v * v;
            sums[at + PULLS] += x;
            sums[at + PULLS + 1] += y;
            sums[at + PULLS + 2] += y * u - x * v;
            sums[at + PULLS + STRETCH] += x * u + y * v;
        }
    }

    /** NaN, for an axis that is not measured, gives zero. */
    private static long steps(double value) {
        return (long) (STEPS * (value > LARGEST_PULL ? LARGEST_PULL : value < -LARGEST_PULL ? -LARGEST_PULL : value));
    }

    EventBlock add(EventBlock other) {
        first = Math.min(first, other.first);
        last = Math.max(last, other.last);
        for (int k = 0; k < sums.length; k++) {
            sums[k] += other.sums[k];
        }
        return this;
    }

    /** Becomes the difference of two running sums. */
    EventBlock between(EventBlock earlier, EventBlock later) {
        for (int k = 0; k < sums.length; k++) {
            sums[k] = later.sums[k] - earlier.sums[k];
        }
        return this;
    }

    static EventBlock sum(Collection<EventBlock> blocks, int layers) {
        return blocks.stream().reduce(new EventBlock(layers), EventBlock::add);
    }

    public long first() {
        return first;
    }

    public long last() {
        return last;
    }

    public long size() {
        return sums[ALL];
    }

    public long tracks() {
        return sums[TRACKS];
    }

    /** Returns the events that light three layers and are no showers. */
    long events() {
        return sums[EVENTS];
    }

    long tracked() {
        return sums[TRACKED];
    }

    long clusters() {
        return sums[CLUSTERS];
    }

    long lit(int slot) {
        return sums[HEAD + EACH * slot + LIT];
    }

    long tested(int slot) {
        return sums[HEAD + EACH * slot + TESTED];
    }

    long passed(int slot) {
        return sums[HEAD + EACH * slot + PASSED];
    }

    /** Returns the sum of the squares of what a move does to the pulls. */
    private double weight(int slot, int move) {
        return move < 2 ? (double) passed(slot) : sums[HEAD + EACH * slot + LEVERS] / (STEPS * STEPS);
    }

    /** Returns by how many of their usual widths a move takes the residuals, in the root mean square. */
    double moved(int slot, int move) {
        return sums[HEAD + EACH * slot + PULLS + move]
                / (move < 2 ? STEPS : STEPS * STEPS)
                / Math.sqrt(weight(slot, move) * passed(slot));
    }

    /** Returns the root mean square of the pulls, which is no less than their spread, and at least 1. */
    double spread(int slot) {
        return Math.max(1, Math.sqrt(sums[HEAD + EACH * slot + SQUARES] / 2.0 / passed(slot)) / STEPS);
    }

    /** Returns the greatest χ² by which any of its figures differs from another block's. */
    double difference(EventBlock other) {
        double most = ChangePoint.ofShares(
                (double) tracked(), (double) events(), (double) other.tracked(), (double) other.events());
        for (int slot = 0; slot < layers(); slot++) {
            most = Math.max(
                    most, ChangePoint.ofShares((double) lit(slot), (double) events(), (double) other.lit(slot), (double)
                            other.events()));
            most = Math.max(
                    most,
                    ChangePoint.ofShares(
                            (double) passed(slot), (double) tested(slot), (double) other.passed(slot), (double)
                                    other.tested(slot)));
            double variance = Math.pow(Math.max(spread(slot), other.spread(slot)), 2)
                    * (1.0 / passed(slot) + 1.0 / other.passed(slot));
            for (int move = 0; move < MOVES; move++) {
                double step = moved(slot, move) - other.moved(slot, move), chi2 = step * step / variance;
                most = chi2 > most ? chi2 : most;
            }
        }
        return most;
    }
}
