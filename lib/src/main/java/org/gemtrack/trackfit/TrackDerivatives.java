package org.gemtrack.trackfit;

import java.util.Arrays;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.TrackState;

/**
 * A track's χ² as a quadratic form rᵀ W r in its measurements, with its state and its kinks fitted away. Whatever moves a
 * measurement or changes its variance gets its derivatives from W. It is reused, to spare allocation.
 *
 * <p>The filter is linear in the measurements, so W follows from sending a unit value of each through it.
 */
public final class TrackDerivatives {
    private final LinearTrack track;

    /** W, and W r. Each measurement has a row, in order of depth. */
    public final double[][] weights;

    public final double[] weighted;

    private final InformationFilter filter = new InformationFilter();
    private final Estimate estimate = new Estimate();

    /** By measurement: the filter's linear term for a unit value of it, and the product of that with a kink. */
    private final TrackState[] terms;

    private final double[] pulls;
    private final TrackState gain = new TrackState();

    /** It is for tracks with at most one cluster in a layer. */
    public TrackDerivatives(Detector detector) {
        track = new LinearTrack(detector);
        int most = 2 * detector.size();
        weights = new double[most][most];
        weighted = new double[most];
        pulls = new double[most];
        terms = Stream.generate(TrackState::new).limit(most).toArray(TrackState[]::new);
    }

    /** Works them out along some line near a track, for a particle of some softness. */
    public void load(Measurements event, Trajectory fitted, TrackState along, double softness) {
        track.load(event, fitted.clusters(), fitted.shares(), along);
        filter.set(track.vague);
        for (int stop = track.firstStop(); stop <= track.lastStop(); stop++) {
            Intersection at = track.intersections[stop];
            double variance = Math.pow(softness * track.navigator.stop(stop).scattering(), 2);
            if (hasKink(stop) && variance > 0) {
                kink(at.firstKink, variance * at.firstVariance, track.firstAt[stop]);
                kink(at.secondKink, variance * at.secondVariance, track.firstAt[stop]);
            }
            track.measure(stop, filter);
            for (int i = track.firstAt[stop]; i < track.firstAt[stop + 1]; i++) {
                LinearTrack.Row row = track.rows.get(i);
                terms[i].set(0, 0, 0, 0, 0).add(row.weight, row.by);
                Arrays.fill(weights[i], 0);
                weights[i][i] = row.weight;
            }
        }
        fitStateAway();
    }

    /** Fits one kink away: from the filter's W, and for each of the first measurements. */
    private void kink(TrackState step, double variance, int measured) {
        filter.times(step, gain);
        double factor = variance / (1 + variance * gain.dot(step));
        for (int i = 0; i < measured; i++) {
            pulls[i] = terms[i].dot(step);
            terms[i].add(-factor * pulls[i], gain);
            double[] row = weights[i];
            for (int j = 0; j <= i; j++) {
                row[j] -= factor * pulls[i] * pulls[j];
            }
        }
        filter.addSquare(gain, -factor);
    }

    private void fitStateAway() {
        estimate.solve(filter);
        for (int i = 0; i < size(); i++) {
            estimate.decorrelate(terms[i], terms[i]);
            for (int j = 0; j <= i; j++) {
                weights[i][j] -= estimate.product(terms[i], terms[j]);
                weights[j][i] = weights[i][j];
            }
        }
        for (int i = 0; i < size(); i++) {
            weighted[i] = 0;
            for (int j = 0; j < size(); j++) {
                weighted[i] += weights[i][j] * track.rows.get(j).value;
            }
        }
    }

    /** Returns the number of measurements. */
    public int size() {
        return track.size;
    }

    public int slot(int measurement) {
        return slotAt(track.rows.get(measurement).stop);
    }

    /** Returns which of its sensor's axes a measurement is along. */
    public int axis(int measurement) {
        return track.rows.get(measurement).axis;
    }

    /** Returns where that line meets a measurement's sensor. */
    public Intersection intersection(int measurement) {
        return track.intersections[track.rows.get(measurement).stop];
    }

    public int stops() {
        return track.navigator.size();
    }

    /** Returns a stop's {@link Navigator.Stop#slot}. */
    public int slotAt(int stop) {
        return track.navigator.stop(stop).slot();
    }

    /** A kink at either end of a track, or beyond, does not show. */
    public boolean hasKink(int stop) {
        return stop > track.firstStop() && stop < track.lastStop();
    }

    /** Gives how each measurement changes with one of a stop's two independent kinks, if the layer scatters by some width. */
    public void byKink(int stop, int which, double scattering, double[] into) {
        Intersection at = track.intersections[stop];
        TrackState step = which == 0 ? at.firstKink : at.secondKink;
        double width = scattering * Math.sqrt(which == 0 ? at.firstVariance : at.secondVariance);
        for (int i = 0; i < size(); i++) {
            into[i] = i < track.firstAt[stop + 1]
                    ? 0
                    : width * track.rows.get(i).by.dot(step);
        }
    }
}
