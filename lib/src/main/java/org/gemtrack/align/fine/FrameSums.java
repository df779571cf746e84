package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sensor;
import org.gemtrack.refit.Ray;
import org.gemtrack.refit.Station;

/**
 * The tracks' χ² as a function of changes to the nine numbers of each layer's {@link Frame}, taken about the layer's
 * middle. These are Millepede's normal equations. Frames enter χ² linearly, however large a turn or a tilt is.
 */
final class FrameSums {
    static final int NUMBERS = 9;

    /** The share by which a layer's variance may be wrong, or its errors follow its pixels, and so bias its frame. */
    private static final double MISMODELLED = 0.2;

    /** No sensor's size is trusted to better than this share, so a smaller stretch is no tilt. */
    private static final double LEAST_STRETCH = 1e-4;

    private final Detector detector;
    private final Bundle bundle;
    private final Quadratic sums;

    /** For each slot, the sums of 1, x, y, x² and y² over its crossings. */
    private final double[][] moments;

    // The current track's slopes, its offsets from the ray at its middle, and its crossings as 1, x and y.
    private final double[] slopes = new double[2], offsets = new double[2];
    private final double[][] places;
    private final double[][] weight = new double[3][3];

    FrameSums(Detector detector, Bundle bundle) {
        this.detector = detector;
        this.bundle = bundle;
        sums = Quadratic.zero(NUMBERS * detector.size());
        moments = new double[detector.size()][5];
        places = new double[detector.size()][3];
    }

    void add(TrackWeights track, int run) {
        aim(track, bundle.direction(run));
        for (int i = 0; i < track.clusters; i++) {
            double u = track.weighted[track.across * i], v = track.across == 1 ? 0 : track.weighted[2 * i + 1];
            double[] pull = {u, v, -slopes[0] * u - slopes[1] * v};
            for (int a = 0; a < NUMBERS; a++) {
                sums.gradient()[NUMBERS * track.slots[i] + a] += pull[a / 3] * places[i][a % 3];
            }
            for (int j = 0; j <= i; j++) {
                couple(track, i, j);
            }
        }
    }

    /** A fitted slope is partly noise, which would pass for knowledge of depths, so it is drawn towards the run's. */
    private void aim(TrackWeights track, Pair direction) {
        Ray ray = track.refit.ray;
        for (int axis = 0; axis < 2; axis++) {
            double fitted = (axis == 0 ? ray.slopeU : ray.slopeV) + track.slope(axis),
                    real = bundle.withinRuns.at(axis);
            slopes[axis] =
                    direction.at(axis) + (fitted - direction.at(axis)) * real / (real + track.slopeVariance(axis));
            offsets[axis] = track.offset(axis) + track.offsetBySlope(axis) * (slopes[axis] - fitted);
        }
        for (int i = 0; i < track.clusters; i++) {
            Station at = track.refit.station(track.slots[i]);
            double lever = at.depth - track.refit.middle();
            double u = offsets[0] + (slopes[0] - ray.slopeU) * lever, v = offsets[1] + (slopes[1] - ray.slopeV) * lever;
            Pair middle = at.sensor.face().middle();
            double[] place = places[i], moment = moments[track.slots[i]];
            place[0] = 1;
            place[1] = at.x + at.alongX(u, v) - middle.u();
            place[2] = at.y + at.alongY(u, v) - middle.v();
            for (int k = 0; k < moment.length; k++) {
                moment[k] += k < 3 ? place[k] : place[k - 2] * place[k - 2];
            }
        }
    }

    /** A step in w moves a cluster off the track as a step back along the slopes does. */
    private void couple(TrackWeights track, int i, int j) {
        for (int a = 0; a < 2; a++) {
            for (int b = 0; b < 2; b++) {
                weight[a][b] =
                        Math.max(a, b) < track.across ? track.matrix[track.across * i + a][track.across * j + b] : 0;
            }
            weight[a][2] = -slopes[0] * weight[a][0] - slopes[1] * weight[a][1];
        }
        for (int b = 0; b < 3; b++) {
            weight[2][b] = -slopes[0] * weight[0][b] - slopes[1] * weight[1][b];
        }
        double x = places[j][1], y = places[j][2];
        for (int a = 0; a < NUMBERS; a++) {
            double[] row = sums.curvature()[NUMBERS * track.slots[i] + a];
            for (int b = 0, column = NUMBERS * track.slots[j]; b < 3; b++, column += 3) {
                double factor = weight[a / 3][b] * places[i][a % 3];
                row[column] += factor;
                row[column + 1] += factor * x;
                row[column + 2] += factor * y;
            }
        }
    }

    FrameSums add(FrameSums other) {
        sums.add(other.sums);
        for (int slot = 0; slot < moments.length; slot++) {
            for (int k = 0; k < moments[slot].length; k++) {
                moments[slot][k] += other.moments[slot][k];
            }
        }
        return this;
    }

    /** Returns the number of a slot's clusters that are on the tracks. */
    int clusters(int slot) {
        return (int) moments[slot][0];
    }

    /** Returns χ², with room for the small stretches and rises that imperfect errors fake. */
    Quadratic chi2() {
        var fakes = new ArrayList<Quadratic.Direction>();
        for (int slot = 0; slot < detector.size(); slot++) {
            Sensor sensor = detector.sensor(slot);
            Frame f = sensor.frame();
            double x = stretch(slot, 0), y = stretch(slot, 1), both = Math.sqrt(x * y), rise = rise(sensor);
            Pair beam = bundle.meanSlopes;
            int first = NUMBERS * slot;
            Stream.of(
                            new double[] {0, x * f.ux(), 0, 0, x * f.vx(), 0, 0, x * f.wx(), 0},
                            new double[] {0, 0, y * f.uy(), 0, 0, y * f.vy(), 0, 0, y * f.wy()},
                            new double[] {0, both * f.uy(), both * f.ux(), 0, both * f.vy(), both * f.vx(), 0, 0, 0},
                            new double[] {rise * beam.u(), 0, 0, rise * beam.v(), 0, 0, rise, 0, 0})
                    .forEach(step -> fakes.add(new Quadratic.Direction(first, step)));
        }
        return sums.mirrored().allowing(fakes);
    }

    /** Three layers cannot tell resolution from scattering at all, and four hardly. */
    private double mismodelled() {
        return MISMODELLED + Math.pow(detector.tracking().length - 2, -2);
    }

    private double stretch(int slot, int axis) {
        double[] moment = moments[slot];
        double mean = moment[1 + axis] / moment[0], spread = moment[3 + axis] / moment[0] - mean * mean;
        double resolution = detector.sensor(slot).resolution().at(axis);
        return spread > 0 ? Math.hypot(LEAST_STRETCH, MISMODELLED * resolution * resolution / spread) : 0;
    }

    private double rise(Sensor sensor) {
        Pair resolution = sensor.aligned(sensor.resolution());
        double bias = 0, knowledge = 0;
        for (int axis = 0; axis < detector.axes().across(); axis++) {
            bias += bundle.slopeErrors.at(axis) / resolution.at(axis);
            knowledge += bundle.overall.at(axis) / Math.pow(resolution.at(axis), 2);
        }
        return Math.min(detector.gap(), mismodelled() * bias / knowledge);
    }
}
