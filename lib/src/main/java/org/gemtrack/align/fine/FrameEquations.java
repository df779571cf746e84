package org.gemtrack.align.fine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Frame;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.stats.Vector2;
import org.gemtrack.trackfit.Intersection;
import org.gemtrack.trackfit.Ray;

/**
 * The tracks' χ² as a function of changes to the nine numbers of each layer's {@link Frame}, taken about the layer's
 * middle. These are Millepede's normal equations. Frames enter χ² linearly, however large a turn or a tilt is.
 */
final class FrameEquations {
    static final int NUMBERS = 9;

    /** The number that is the depth. Those before it place the layer across the beam. */
    private static final int DEPTH = 6;

    /** The share by which a layer's variance may be wrong, or its errors follow its pixels, and so bias its frame. */
    private static final double MISMODELLED = 0.2;

    /** No sensor's size is trusted to better than this share, so a smaller stretch is no tilt. */
    private static final double LEAST_STRETCH = 1e-4;
    /** How far a beam usually is from the middle of the sensors, as a share of their rms size. */
    private static final double OFF_CENTRE = 0.2;

    private final Detector detector;
    private final SelectedTracks selected;
    private final NormalEquations sums;

    /** For each slot, the sums of 1, x, y, x² and y² over its crossings. */
    private final double[][] moments;

    // The current track's slopes, and its offsets from the ray at its middle.
    private final double[] slopes = new double[2], offsets = new double[2];

    /** By slot: where it crosses, as 1, x and y. */
    private final double[][] places;

    /** By measurement: how it changes as its layer moves in u, v and w. */
    private final double[][] byMove;

    /** The weight between the moves of two layers. */
    private final double[][] weight = new double[3][3];

    FrameEquations(Detector detector, SelectedTracks selected) {
        this.detector = detector;
        this.selected = selected;
        sums = NormalEquations.zero(NUMBERS * detector.size());
        moments = new double[detector.size()][5];
        places = new double[detector.size()][3];
        byMove = new double[2 * detector.size()][3];
    }

    /** Returns the indices of one layer's numbers. */
    static IntStream numbers(int layer) {
        return IntStream.range(NUMBERS * layer, NUMBERS * (layer + 1));
    }

    void add(TrackWeights track, int run) {
        shrinkSlopes(track, selected.direction(run));
        for (int row = 0; row < track.rows; row++) {
            // A step in w moves a cluster off the track as a step back along the slopes does.
            byMove[row][0] = track.byU[row];
            byMove[row][1] = track.byV[row];
            byMove[row][2] = -slopes[0] * track.byU[row] - slopes[1] * track.byV[row];
        }
        for (int row = 0; row < track.rows; row = nextLayer(track, row)) {
            cross(track, track.slots[row]);
            for (int earlier = 0; earlier <= row; earlier = nextLayer(track, earlier)) {
                couple(track, row, earlier);
            }
        }
        for (int row = 0; row < track.rows; row++) {
            int slot = track.slots[row];
            for (int a = 0; a < NUMBERS; a++) {
                sums.gradient()[NUMBERS * slot + a] += track.weighted[row] * byMove[row][a / 3] * places[slot][a % 3];
            }
        }
    }

    /** Returns the first measurement that is not in the same layer as one. */
    private static int nextLayer(TrackWeights track, int row) {
        return row + 1 < track.rows && track.slots[row + 1] == track.slots[row] ? row + 2 : row + 1;
    }

    /**
     * A fitted slope is partly noise, and a regression on it would take that noise for knowledge of the layers' depths. So
     * the slope is shrunk towards its run's, by the share of the slopes' spread that is real.
     */
    private void shrinkSlopes(TrackWeights track, Vector2 direction) {
        Ray ray = track.smoother.ray;
        for (int view = 0; view < 2; view++) {
            double fitted = (view == 0 ? ray.slopeU : ray.slopeV) + track.slope(view),
                    real = selected.withinRuns.at(view);
            slopes[view] =
                    direction.at(view) + (fitted - direction.at(view)) * real / (real + track.slopeVariance(view));
            offsets[view] = track.offset(view) + track.offsetBySlope(view) * (slopes[view] - fitted);
        }
    }

    /** Notes where the track crosses a layer, from that layer's middle. */
    private void cross(TrackWeights track, int slot) {
        Ray ray = track.smoother.ray;
        Intersection at = track.smoother.intersection(slot);
        double u = offsets[0] + (slopes[0] - ray.slopeU) * track.lever(slot);
        double v = offsets[1] + (slopes[1] - ray.slopeV) * track.lever(slot);
        Vector2 middle = at.sensor.face().middle();
        double[] place = places[slot], moment = moments[slot];
        place[0] = 1;
        place[1] = at.x + at.alongX(u, v) - middle.u();
        place[2] = at.y + at.alongY(u, v) - middle.v();
        for (int k = 0; k < moment.length; k++) {
            moment[k] += k < 3 ? place[k] : place[k - 2] * place[k - 2];
        }
    }

    /** Adds the curvature between the frames of two layers, each given by its first measurement. */
    private void couple(TrackWeights track, int first, int second) {
        for (double[] row : weight) {
            Arrays.fill(row, 0);
        }
        for (int i = first, end = nextLayer(track, first); i < end; i++) {
            for (int j = second, otherEnd = nextLayer(track, second); j < otherEnd; j++) {
                for (int a = 0; a < 3; a++) {
                    double factor = track.matrix[i][j] * byMove[i][a];
                    weight[a][0] += factor * byMove[j][0];
                    weight[a][1] += factor * byMove[j][1];
                    weight[a][2] += factor * byMove[j][2];
                }
            }
        }
        int slot = track.slots[first], other = track.slots[second];
        double x = places[other][1], y = places[other][2];
        for (int a = 0; a < NUMBERS; a++) {
            double[] row = sums.curvature()[NUMBERS * slot + a];
            for (int b = 0, column = NUMBERS * other; b < 3; b++, column += 3) {
                double factor = weight[a / 3][b] * places[slot][a % 3];
                row[column] += factor;
                row[column + 1] += factor * x;
                row[column + 2] += factor * y;
            }
        }
    }

    FrameEquations add(FrameEquations other) {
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

    /**
     * Returns χ². Errors that are slightly wrong make a layer look slightly stretched or raised, and a stretch would pass
     * for a tilt. So each layer gets those as nuisance parameters, of the size that such errors can fake.
     */
    NormalEquations chi2(boolean withLenses) {
        sums.mirrored();
        var fakes = new ArrayList<NormalEquations.Direction>();
        for (int slot = 0; slot < detector.size(); slot++) {
            Sensor sensor = detector.sensor(slot);
            Frame f = sensor.frame();
            double x = fakeStretch(slot, 0),
                    y = sensor.face().hasStrips() ? 0 : fakeStretch(slot, 1),
                    both = Math.sqrt(x * y);
            int first = NUMBERS * slot;
            Stream.of(
                            new double[] {0, x * f.ux(), 0, 0, x * f.vx(), 0, 0, x * f.wx(), 0},
                            new double[] {0, 0, y * f.uy(), 0, 0, y * f.vy(), 0, 0, y * f.wy()},
                            new double[] {0, both * f.uy(), both * f.ux(), 0, both * f.vy(), both * f.vx(), 0, 0, 0},
                            falseRise(slot))
                    .forEach(step -> fakes.add(new NormalEquations.Direction(first, step)));
            fakes.addAll(withLenses ? falseLens(slot) : List.of());
        }
        return sums.allowing(fakes);
    }

    /**
     * Returns the rise that noise in the tracks' slopes can fake, less the part that a change within the layer's plane can
     * absorb. Where slopes follow places, as in a twisted stack, that part would turn the layer.
     */
    private double[] falseRise(int slot) {
        int depth = NUMBERS * slot + DEPTH;
        double rise = fakeRise(detector.sensor(slot));
        var raised = new NormalEquations(sums.curvature(), sums.curvature()[depth]);
        double[] step =
                Arrays.copyOf(raised.of(numbers(slot).limit(DEPTH).toArray()).minimum(), NUMBERS);
        step[DEPTH] = 1;
        return Arrays.stream(step).map(part -> rise * part).toArray();
    }

    /**
     * A particle that scatters outwards is more often lost over the edge of a later layer. So the kinks of those that are kept
     * point inwards, as behind a lens, which fakes a shift, a stretch and a rise that all grow from the scatterer on.
     */
    private List<NormalEquations.Direction> falseLens(int slot) {
        Sensor scatterer = detector.sensor(slot), last = detector.sensor(detector.size() - 1);
        double length = last.depth() - scatterer.depth(), spread = Math.pow(scatterer.scattering() * length, 2);
        Vector2 size = last.face().size();
        double acceptance =
                Math.pow(detector.coordinates(detector.size() - 1) == 1 ? size.u() : Math.min(size.u(), size.v()), 2)
                        / 12;
        if (slot == 0 || !(spread > 0)) {
            return List.of();
        }
        var steps = new double[4][NUMBERS * (detector.size() - slot)];
        for (int later = slot; later < detector.size(); later++) {
            Frame f = detector.sensor(later).frame();
            double lever = detector.sensor(later).depth() - scatterer.depth(),
                    pull = spread / (spread + acceptance) * lever / length;
            double shift = OFF_CENTRE * Math.sqrt(acceptance);
            // Kinks that are constant in u and in v, that follow the place on the scatterer, and that follow the slope.
            double[][] kinks = {
                {shift, 0, 0, 0, 0, 0, 0},
                {0, 0, 0, shift, 0, 0, 0},
                {0, f.ux(), f.uy(), 0, f.vx(), f.vy(), lever},
                {0, 0, 0, 0, 0, 0, length}
            };
            for (int kind = 0; kind < kinks.length; kind++) {
                for (int k = 0; k <= DEPTH; k++) {
                    steps[kind][NUMBERS * (later - slot) + k] = pull * kinks[kind][k];
                }
            }
        }
        return Stream.of(steps)
                .map(step -> new NormalEquations.Direction(NUMBERS * slot, step))
                .toList();
    }
    /** Three layers cannot tell resolution from scattering at all, and four hardly. */
    private double mismodelled() {
        return MISMODELLED + Math.pow(detector.tracking().length - 2, -2);
    }

    /** A regression on places with errors is too flat by their variance over the spread, and the wrong share of that stays. */
    private double fakeStretch(int slot, int axis) {
        double[] moment = moments[slot];
        double mean = moment[1 + axis] / moment[0], spread = moment[3 + axis] / moment[0] - mean * mean;
        double resolution = detector.sensor(slot).resolution().at(axis);
        return spread > 0 ? Math.hypot(LEAST_STRETCH, MISMODELLED * resolution * resolution / spread) : 0;
    }

    /** Noise in a slope is shared with the residual, and regressing on it gives their covariance over the slopes' spread. */
    private double fakeRise(Sensor sensor) {
        Vector2 resolution = sensor.aligned(sensor.resolution());
        double bias = 0, knowledge = 0;
        for (int axis = 0; axis < detector.axes().across(); axis++) {
            bias += selected.slopeErrors.at(axis) / resolution.at(axis);
            knowledge += selected.overall.at(axis) / Math.pow(resolution.at(axis), 2);
        }
        return Math.min(detector.gap(), mismodelled() * bias / knowledge);
    }
}
