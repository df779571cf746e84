package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.geometry.Plane;
import org.gemtrack.propagation.Intersection;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.TrackDerivatives;

/**
 * The tracks' χ² as a function of changes to the nine numbers of each layer's {@link Plane}, taken about the layer's
 * middle. These are Millepede's normal equations. Planes enter χ² linearly, however large a turn or a tilt is, so rigid
 * placements can be sought among them without going back to the tracks.
 */
final class PlaneEquations implements Iteration.Sums<PlaneEquations> {
    static final int NUMBERS = 9;

    /** Tracks see the inside of a cell if that gives this share of a residual's variance. */
    private static final double RESOLVED = 0.9;

    final NormalEquations sums;

    /** By slot: the weight of its clusters on the tracks. */
    final double[] clusters;

    private final Detector detector;

    /** By measurement: how its residual changes with each of its plane's numbers. */
    private final double[][] derivatives;

    PlaneEquations(Detector detector) {
        this.detector = detector;

        sums = NormalEquations.zero(NUMBERS * detector.size());
        clusters = new double[detector.size()];
        derivatives = new double[2 * detector.size()][NUMBERS];
    }

    /** Returns the indices of one layer's numbers. */
    static IntStream numbers(int layer) {
        return IntStream.range(NUMBERS * layer, NUMBERS * (layer + 1));
    }

    @Override
    public void add(TrackDerivatives fit, WeightedTrack track) {

        for (int i = 0; i < fit.size(); i++) {
            int slot = fit.slot(i);
            differentiate(detector.sensor(slot).outline().middle(), fit.intersection(i), fit.axis(i), derivatives[i]);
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
     * Within a cell, the residual falls as the track's place rises. So a layer seems to be scaled, by up to the variance of a cell
     * over that of the part that is lit. A few pads would then be given a tilt, so each axis may be scaled by that much for free.
     */
    NormalEquations result() {
        NormalEquations all = sums.mirrored();
        for (int slot = 0; slot < detector.size(); slot++) {
            for (int axis = 0; axis < detector.coordinates(slot); axis++) {
                Vector2 along = detector.sensor(slot).direction(axis);
                double[] shift = new double[all.size()], scale = new double[all.size()];
                for (int move = 0; move < 2; move++) {
                    shift[NUMBERS * slot + 3 * move] = scale[NUMBERS * slot + 3 * move + 1 + axis] = along.at(move);
                }
                NormalEquations own = all.along(
                        List.of(new NormalEquations.Direction(0, shift), new NormalEquations.Direction(0, scale)));
                double[][] moments = own.curvature();
                double lit = moments[1][1] / moments[0][0] - Math.pow(moments[0][1] / moments[0][0], 2);
                double variance = Math.pow(detector.sensor(slot).resolution().at(axis), 2), bias = variance / lit;
                if (moments[0][0] * variance > RESOLVED * clusters[slot] && bias * bias * moments[1][1] > 0.01) {
                    all.addMeasurement(
                            all.matrix().operate(scale), -own.gradient()[1], -1 / (moments[1][1] + 1 / (bias * bias)));
                }
            }
        }
        return all;
    }

    private static void differentiate(Vector2 middle, Intersection at, int axis, double[] into) {
        double x = at.x - middle.u(), y = at.y - middle.v();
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

    @Override
    public PlaneEquations add(PlaneEquations other) {
        sums.add(other.sums);
        Arrays.setAll(clusters, slot -> clusters[slot] + other.clusters[slot]);
        return this;
    }
}
