package org.gemtrack.finding;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.gemtrack.detector.Beam;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.Chance;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Prediction;
import org.gemtrack.trackfit.Trajectory;

/**
 * Weighs a track against noise: each cluster by its residual and the density of strays around it, each hole by its
 * layer's efficiency, and the track's direction by the beam. All values are natural logarithms. For one thread.
 */
final class TrackLikelihood {
    /** The prior that a particle stops or starts between two layers, so that all holes beyond cost no more than that. */
    private static final double LOG_ENDS = Math.log(0.3);

    /** The prior that a particle is not of the beam, and may have any direction. */
    private static final double HALO = 0.05;

    /** So many clusters of a layer show whether they fill less than the sensor. */
    private static final int ENOUGH_FOR_A_SPOT = 6;

    /** A sample can show a sensor as smaller than it is. No side is taken as less than so many resolutions. */
    private static final double NARROWEST = 25;

    private static final double LOG_2_PI = Math.log(2 * Math.PI);

    private final Detector detector;
    private final int[] tracking;

    /** By slot: the density of its measurements at zero distance, its area, and the probabilities of a cluster and of none. */
    private final double[] peaks, wholeAreas, efficiencies, misses;

    /** By slot: the sum of those misses over the earlier slots that make tracks. */
    private final double[] missesBefore;

    /** By slot, for the event at hand: the area that its clusters fill, and their number. */
    private final double[] areas, counts;

    TrackLikelihood(Detector detector) {
        this.detector = detector;
        tracking = detector.tracking();
        peaks = ofSlots(slot -> ofAxes(slot, axis -> (Math.log(detector.weight(slot, axis)) - LOG_2_PI) / 2));
        wholeAreas = ofSlots(slot -> ofAxes(slot, axis -> logSide(slot, axis, Double.POSITIVE_INFINITY)));
        efficiencies = ofSlots(slot -> Math.log(detector.sensor(slot).efficiency()));
        misses = ofSlots(slot -> detector.sensor(slot).tracks()
                ? Math.log1p(-detector.sensor(slot).efficiency())
                : 0);
        missesBefore = ofSlots(slot -> Arrays.stream(misses, 0, slot).sum());
        areas = new double[detector.size()];
        counts = new double[detector.size()];
    }

    private double[] ofSlots(IntToDoubleFunction value) {
        return IntStream.range(0, detector.size()).mapToDouble(value).toArray();
    }

    private double ofAxes(int slot, IntToDoubleFunction value) {
        return value.applyAsDouble(0) + (detector.coordinates(slot) > 1 ? value.applyAsDouble(1) : 0);
    }

    private double logSide(int slot, int axis, double filled) {
        Sensor sensor = detector.sensor(slot);
        return Math.log(Math.max(
                NARROWEST * sensor.resolution().at(axis),
                Math.min(filled, sensor.outline().size().at(axis))));
    }

    void load(Measurements event) {
        for (int slot : tracking) {
            int count = event.clusters.count(slot);
            counts[slot] = count < 2 ? 0 : Math.log(count);
            areas[slot] = count < ENOUGH_FOR_A_SPOT
                    ? wholeAreas[slot]
                    : ofAxes(slot, axis -> logSide(slot, axis, filled(event, slot, axis)));
        }
    }

    /** Returns the length that an even spread with the variance of a layer's clusters has. */
    private static double filled(Measurements event, int slot, int axis) {
        int first = event.clusters.start(slot), count = event.clusters.count(slot);
        double sum = 0, squares = 0;
        for (int c = first; c < first + count; c++) {
            double place = event.value(c, axis) - event.value(first, axis);
            sum += place;
            squares += place * place;
        }
        return Math.sqrt(12 * (squares - sum * sum / count) / (count - 1));
    }

    /** Returns what a cluster gains that lies exactly where it is known to belong, if any cluster of its layer may be a stray. */
    double ofHit(int slot) {
        return ofHitAmongOneStray(slot) - counts[slot];
    }

    double ofHitAmongOneStray(int slot) {
        return efficiencies[slot] + peaks[slot] + areas[slot];
    }

    /** A track that passes outside a sensor has no hole there. */
    double ofHole(int slot, Prediction expected) {
        return expected.isInside(detector, slot, 0) ? misses[slot] : 0;
    }

    /**
     * Returns what it costs a track to have no cluster in a slot, given the slots of its first and last others. Beyond
     * those it may simply have ended, which also spares it the holes on the way there.
     */
    double ofHole(int slot, int first, int last) {
        if (slot > first && slot < last) {
            return misses[slot];
        }
        double between = slot > last
                ? missesBefore[slot] - missesBefore[last] - misses[last]
                : missesBefore[first] - missesBefore[slot] - misses[slot];
        return Math.max(LOG_ENDS, between + misses[slot]) - between;
    }

    double score(Measurements event, Trajectory track) {
        double score = ofClusters(event, track), holes = 0;
        int k = 0;
        for (int slot : tracking) {
            if (k < track.size() && event.clusters.slot(track.clusters()[k]) == slot) {
                score += (k++ == 0 ? Math.max(LOG_ENDS, holes) : holes) + efficiencies[slot] - counts[slot];
                holes = 0;
            } else {
                holes += ofHole(slot, track.predictions()[slot]);
            }
        }
        return score + Math.max(LOG_ENDS, holes);
    }

    /** Returns the ratio of the clusters' density as a track, averaged over all places and directions, to that as one stray in each layer. */
    private double ofClusters(Measurements event, Trajectory track) {
        int views = detector.axes().across();
        double peak = 0, area = 0;
        for (int cluster : track.clusters()) {
            peak += peaks[event.clusters.slot(cluster)];
            area += areas[event.clusters.slot(cluster)];
        }
        // A track may lie anywhere that strays do, which costs it one side in each view.
        double anywhere = -area * views / (track.ndf() + 2 * views);
        // It may also end anywhere, which in a long stack leaves it few directions.
        double length = track.chord().last() - track.chord().first(),
                toAnywhere = (views == 1 ? length : length * length) * Math.exp(anywhere);
        return track.logLikelihood()
                + views * LOG_2_PI
                + peak
                + area
                + anywhere
                + Math.log(ofDirection(track, toAnywhere));
    }

    private double ofDirection(Trajectory track, double toAnywhere) {
        Beam beam = detector.beam();
        double any = Math.max(toAnywhere, density(track, Vector2.ZERO, Beam.ANY_DIRECTION));
        return beam.hasDirection() ? (1 - HALO) * density(track, beam.slopes(), beam.divergence()) + HALO * any : any;
    }

    private double density(Trajectory track, Vector2 mean, Vector2 width) {
        double chi2 = 0, volume = 1;
        for (int axis = 0; axis < detector.axes().across(); axis++) {
            double off = track.incoming().slopes().at(axis) - mean.at(axis);
            double variance = width.at(axis) * width.at(axis)
                    + track.incoming().slopeVariances().at(axis);
            chi2 += off * off / variance;
            volume *= 2 * Math.PI * variance;
        }
        return Math.exp(-chi2 / 2) / Math.sqrt(volume);
    }

    /** Returns the track's {@link Chance#significance}, among some number of strays in each slot besides its own clusters. */
    double significance(Measurements event, Trajectory track, IntUnaryOperator strays, int fewest) {
        // It could have been any cluster of any layers, and of any length.
        double tried = choices(track.size(), fewest);
        for (int cluster : track.clusters()) {
            tried *= 1 + strays.applyAsInt(event.clusters.slot(cluster));
        }
        return Chance.significance(ofClusters(event, track) + Chance.slack(track.chi2(), track.ndf()), tried);
    }

    private double choices(int size, int fewest) {
        double choices = tracking.length - fewest + 1;
        for (int k = 0; k < size; k++) {
            choices *= (tracking.length - k) / (k + 1.0);
        }
        return choices;
    }

    /** Returns about the most significance that a track of so many free clusters can have, if it has no help from the beam's direction. */
    double bestSignificance(int size, FreeClusters free, int fewest) {
        double gain = 0, measurements = 0, logStrays = 0;
        for (int slot : tracking) {
            gain = Math.max(gain, (peaks[slot] + areas[slot]) / detector.coordinates(slot));
            measurements = Math.max(measurements, size * detector.coordinates(slot));
            logStrays += Math.log(Math.max(1, free.in(slot))) * size / tracking.length;
        }
        return Chance.significance(
                gain * (measurements - 2 * detector.axes().across()) - logStrays, choices(size, fewest));
    }
}
