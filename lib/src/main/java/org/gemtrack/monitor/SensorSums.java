package org.gemtrack.monitor;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.gemtrack.cluster.ClusterSignal;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.spectrum.Dither;
import org.gemtrack.stats.Mean;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.Passage;
import org.gemtrack.tracking.TimeReference;
import org.gemtrack.tracking.TrackedEvent;

/** What the tracks of a run say of a sensor under test. The sums add exactly, in any order. */
public final class SensorSums implements Serializable {
    /** A track with a lower χ² probability points worse than its errors say, and would widen the residuals. */
    public static final double LEAST_PROBABILITY = 0.01;

    /** Enough to draw the best run of a scan within a window that holds the worst. */
    private static final int BINS = 161;

    private static final double PULL_WINDOW = 8;

    public final int slot;
    public final PixelMap map;
    public final Mean size = new Mean();
    public final Spectrum charges = new Spectrum();

    /** Along the sensor's own axes: with the η correction, without it, and over their errors. */
    Residuals residuals, ofCentroids, pulls;

    final List<Mean> trackVariances = List.of(new Mean(), new Mean());
    double leastCharge = Double.POSITIVE_INFINITY;

    /** That of the momenta in the run's beam. */
    double spread;

    /** The tracks that crossed it out of time, and the clusters beside the windows of all in the references. */
    long outOfTime, besideWindows;

    /** By another slot: of the tests here, those whose track has a cluster there, and then those of them that passed. */
    final long[] testsWith, passesWith;

    long tests, passes;

    /** Takes how far from a track a cluster is sought, in the widths that residuals should have. */
    SensorSums(Detector detector, int slot, Vector2 widths, double window) {
        this.slot = slot;
        int across = detector.coordinates(slot);
        map = new PixelMap(across);
        // In a scan, the worst run may resolve no better than a whole pixel.
        Vector2 pitch = detector.sensor(slot).pitch();
        residuals = new Residuals(
                IntStream.range(0, across)
                        .mapToDouble(axis -> Math.max(widths.at(axis), pitch.at(axis) / window))
                        .toArray(),
                window,
                BINS);
        ofCentroids = residuals.none();
        pulls = new Residuals(DoubleStream.of(1, 1).limit(across).toArray(), PULL_WINDOW, BINS);
        testsWith = new long[detector.size()];
        passesWith = new long[detector.size()];
    }

    /** Takes one of an event's tracks, by its number. */
    void add(TrackedEvent event, int track, List<TimeReference> references) {
        Passage passage = event.passages().get(track);
        Crossing crossing = passage.crossing(slot);
        if (crossing != null
                && crossing.showsResolution()
                && event.tracks().get(track).pValue().orElse(1) >= LEAST_PROBABILITY) {
            addResiduals(event, crossing);
        }
        if (crossing == null || !(crossing.isTested() || crossing.test() == Crossing.Test.OUT_OF_TIME)) {
            return;
        }
        for (TimeReference reference : references) {
            Crossing there = passage.crossing(reference.slot());
            besideWindows += there == null ? 0 : reference.beside(event.clusters(), there.local(0), there.row());
        }
        if (!crossing.isTested()) {
            outOfTime++;
            return;
        }
        Sensor sensor = crossing.sensor();
        ClusterSignal signal = crossing.hasCluster() ? event.signal(crossing.cluster()) : null;
        count(passage, signal == null ? 0 : 1);
        if (sensor.hasPitch()) {
            map.add(sensor.face(), crossing.local(0), crossing.row(), signal);
        }
        if (signal != null) {
            addCluster(event, sensor, signal);
        }
    }

    private void count(Passage passage, int passed) {
        tests++;
        passes += passed;
        for (Crossing other : passage.crossings()) {
            if (other.hasCluster()) {
                testsWith[other.slot()]++;
                passesWith[other.slot()] += passed;
            }
        }
    }

    private void addCluster(TrackedEvent event, Sensor sensor, ClusterSignal signal) {
        Readout readout = event.readout();
        Axes axes = event.detector().axes();
        size.add(signal.size());
        map.check(sensor.face(), axes.u(readout.hits(), signal.seed()), axes.v(readout.hits(), signal.seed()));
        double charge = signal.charge()
                + Dither.step(readout.signals()) * Dither.amount(readout.key().hash(), signal.seed());
        if (charge > 0 && charge < Double.POSITIVE_INFINITY) {
            charges.add(Spectrum.bin(charge), 1);
            leastCharge = Math.min(leastCharge, charge);
        }
    }

    private void addResiduals(TrackedEvent event, Crossing crossing) {
        int across = event.detector().coordinates(slot);
        double[] residual = new double[across], ofCentroid = new double[across], pull = new double[across];
        for (int axis = 0; axis < across; axis++) {
            residual[axis] = crossing.localResidual(axis);
            ofCentroid[axis] = residual[axis] - event.clusters().etaShift(crossing.cluster(), axis);
            pull[axis] = crossing.localPull(axis);
            trackVariances.get(axis).add(crossing.expected().variance(axis));
        }
        spread = event.detector().beam().spread() > 0 ? event.detector().beam().spread() : 0;
        residuals.add(residual);
        ofCentroids.add(ofCentroid);
        pulls.add(pull);
    }

    SensorSums add(SensorSums other) {
        map.add(other.map);
        size.add(other.size);
        charges.add(other.charges);
        residuals = residuals.plus(other.residuals);
        ofCentroids = ofCentroids.plus(other.ofCentroids);
        pulls = pulls.plus(other.pulls);
        IntStream.range(0, 2).forEach(axis -> trackVariances.get(axis).add(other.trackVariances.get(axis)));
        leastCharge = Math.min(leastCharge, other.leastCharge);
        spread = Math.max(spread, other.spread);
        outOfTime += other.outOfTime;
        besideWindows += other.besideWindows;
        Arrays.setAll(testsWith, k -> testsWith[k] + other.testsWith[k]);
        Arrays.setAll(passesWith, k -> passesWith[k] + other.passesWith[k]);
        tests += other.tests;
        passes += other.passes;
        return this;
    }

    public Residuals residuals() {
        return residuals;
    }

    public Residuals ofCentroids() {
        return ofCentroids;
    }

    public Residuals pulls() {
        return pulls;
    }
}
