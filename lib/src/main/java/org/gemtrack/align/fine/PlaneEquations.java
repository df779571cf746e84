package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.geometry.Outline;
import org.gemtrack.geometry.Plane;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.propagation.Navigator;
import org.gemtrack.propagation.Propagator;
import org.gemtrack.propagation.TrackState;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.trackfit.TrackDerivatives;
import org.gemtrack.trackfit.Trajectory;

/**
 * The tracks' χ² as a function of changes to the nine numbers of each layer's {@link Plane}, taken about the layer's
 * middle. These are Millepede's normal equations. Planes enter χ² linearly, however large a turn or a tilt is, so rigid
 * placements can be sought among them without going back to the tracks.
 */
final class PlaneEquations {
    static final int NUMBERS = 9;

    final NormalEquations sums;

    /** By slot: the weight of its clusters on the tracks. */
    final double[] clusters;

    private final Detector detector;
    private final Propagator propagator;
    private final Intersection at = new Intersection();
    private final TrackState line = new TrackState(), step = new TrackState();

    /** By measurement: how its residual changes with each of its plane's numbers. */
    private final double[][] derivatives;

    PlaneEquations(Detector detector) {
        this.detector = detector;
        propagator = new Navigator(detector).newPropagator();
        sums = NormalEquations.zero(NUMBERS * detector.size());
        clusters = new double[detector.size()];
        derivatives = new double[2 * detector.size()][NUMBERS];
    }

    /** Returns the indices of one layer's numbers. */
    static IntStream numbers(int layer) {
        return IntStream.range(NUMBERS * layer, NUMBERS * (layer + 1));
    }

    void add(TrackDerivatives fit, WeightedTrack track) {
        propagator.aim(likeliestLine(track));
        for (int i = 0; i < fit.size(); i++) {
            int slot = fit.slot(i);
            differentiate(slot, fit.axis(i), derivatives[i]);
            clusters[slot] += fit.axis(i) == 0 ? track.weight() : 0;
            for (int a = 0; a < NUMBERS; a++) {
                sums.gradient()[NUMBERS * slot + a] += track.weight() * fit.weighted[i] * derivatives[i][a];
            }
        }
        for (int i = 0; i < fit.size(); i++) {
            for (int j = 0; j < fit.size() && fit.slot(j) <= fit.slot(i); j++) {
                couple(
                        NUMBERS * fit.slot(i),
                        derivatives[i],
                        NUMBERS * fit.slot(j),
                        derivatives[j],
                        track.weight() * fit.weights[i][j]);
            }
        }
    }

    /**
     * Derivatives are taken along the line on which the track came in, which shares no error with its residuals. Its slope
     * is partly noise, and a regression on that would take the noise for knowledge of the layers' depths. So the slope is
     * drawn towards the beam's, by the share of the slopes' spread that is not surely real.
     */
    private TrackState likeliestLine(WeightedTrack track) {
        Trajectory fit = track.fit();
        line.set(fit.incoming().state());
        for (int axis = 0; axis < 2; axis++) {
            double noise = fit.incoming().slopeVariances().at(axis);
            double real = Math.max(0, Math.pow(track.beam().divergence().at(axis), 2) - noise / 2);
            double change =
                    (track.beam().slopes().at(axis) - fit.incoming().slopes().at(axis)) * noise / (real + noise);
            double shift = change * fit.incoming().placeBySlope().at(axis);
            line.add(1, axis == 0 ? step.set(shift, 0, change, 0, 0) : step.set(0, shift, 0, change, 0));
        }
        return line;
    }

    private void differentiate(int slot, int axis, double[] into) {
        Sensor sensor = detector.sensor(slot);
        propagator.cross(sensor.plane(), 0, at);
        Outline outline = sensor.outline();
        double x = at.x - (outline.low().u() + outline.high().u()) / 2,
                y = at.y - (outline.low().v() + outline.high().v()) / 2;
        into[0] = axis == 0 ? at.xByU : at.yByU;
        into[3] = axis == 0 ? at.xByV : at.yByV;
        into[6] = axis == 0 ? at.xByW : at.yByW;
        for (int move = 0; move < NUMBERS; move += 3) {
            into[move + 1] = into[move] * x;
            into[move + 2] = into[move] * y;
        }
    }

    private void couple(int firstRow, double[] one, int firstColumn, double[] other, double weight) {
        for (int a = 0; a < NUMBERS; a++) {
            double[] row = sums.curvature()[firstRow + a];
            double factor = weight * one[a];
            for (int b = 0; b < NUMBERS; b++) {
                row[firstColumn + b] += factor * other[b];
            }
        }
    }

    void add(PlaneEquations other) {
        sums.add(other.sums);
        Arrays.setAll(clusters, slot -> clusters[slot] + other.clusters[slot]);
    }
}
