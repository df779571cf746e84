package org.gemtrack.shape;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Counts the turns of a helix: finds the straight line of height against angle, once angles are unwrapped. */
final class Winding {
    private static final double TURN = 2 * Math.PI;

    /** Turns closer than this, in resolutions, cannot be told apart. */
    static final double LEAST_PITCH = 4;

    /** Fewer points show no period. */
    private static final int FEWEST_FOR_PERIOD = 16;

    /** Above this mean χ², a winding is doubted; and below this mean step in height, in resolutions, its order is. */
    private static final double DOUBTFUL = 1.5, SCRAMBLED = 1;

    /** By point: its angle from -π to π, and its height. */
    double[] angles = {}, heights = {};

    /** The result: the height at angle zero, its rise in a radian, and the unwrapped angles that the points span. */
    double height, rise, first, last;

    private final double resolution;
    private @Nullable Periodogram periodogram;
    private double[] unwrapped = {};
    private long[] order = {};

    /** Takes the error of a height. */
    Winding(double resolution) {
        this.resolution = resolution;
    }

    void reserve(int count) {
        if (count > angles.length) {
            angles = new double[2 * count];
            heights = new double[2 * count];
            unwrapped = new double[2 * count];
            order = new long[2 * count];
        }
    }

    /** Tries the points in order of height. That scrambles a flat helix, so it also tries them as a single turn. */
    void fit(double[] weights, int count, double radius) {
        double single = fitLine(angles, weights, count, radius);
        double stepwise = unwrap(count) ? fitLine(unwrapped, weights, count, radius) : single;
        if (isDoubtful(Math.min(single, stepwise), count) && unwrapByPeriod(weights, count)) {
            fitLine(unwrapped, weights, count, radius);
        } else if (stepwise > single) {
            fitLine(angles, weights, count, radius);
        }
    }

    private double span(int count) {
        return heights[(int) order[count - 1]] - heights[(int) order[0]];
    }

    private boolean isDoubtful(double squares, int count) {
        return count >= FEWEST_FOR_PERIOD
                && squares > DOUBTFUL * count * resolution * resolution
                && span(count) < SCRAMBLED * count * resolution
                && last - first > TURN / 2;
    }

    private boolean unwrapByPeriod(double[] weights, int count) {
        periodogram = periodogram == null ? new Periodogram() : periodogram;
        if (!periodogram.find(angles, heights, weights, count, span(count), TURN / (LEAST_PITCH * resolution))) {
            return false;
        }
        for (int k = 0; k < count; k++) {
            unwrapped[k] = angles[k]
                    + TURN * Math.rint((periodogram.phase + periodogram.rate * heights[k] - angles[k]) / TURN);
        }
        return true;
    }

    /** Returns false if there was nothing to unwrap. */
    private boolean unwrap(int count) {
        for (int k = 0; k < count; k++) {
            // Sorts as the heights do, and carries the index.
            int bits = Float.floatToRawIntBits((float) (heights[k] - heights[0]));
            order[k] = (long) (bits ^ (bits >> 31 >>> 1)) << 32 | k;
        }
        Arrays.sort(order, 0, count);
        boolean wrapped = false;
        double previous = angles[(int) order[0]];
        for (int i = 0; i < count; i++) {
            int k = (int) order[i];
            double turns = Math.rint((previous - angles[k]) / TURN);
            wrapped |= turns != 0;
            unwrapped[k] = angles[k] + TURN * turns;
            previous = unwrapped[k];
        }
        return wrapped;
    }

    /** Total least squares on the unrolled cylinder. Returns the weighted sum of squared distances. */
    private double fitLine(double[] turned, double[] weights, int count, double radius) {
        double total = 0, s = 0, h = 0, ss = 0, sh = 0, hh = 0;
        first = turned[0];
        last = turned[0];
        for (int k = 0; k < count; k++) {
            double w = weights[k], arc = radius * (turned[k] - turned[0]), up = heights[k] - heights[0];
            total += w;
            s += w * arc;
            h += w * up;
            ss += w * arc * arc;
            sh += w * arc * up;
            hh += w * up * up;
            first = turned[k] < first ? turned[k] : first;
            last = turned[k] > last ? turned[k] : last;
        }
        ss -= s * s / total;
        sh -= s * h / total;
        hh -= h * h / total;
        double root = Math.sqrt((ss - hh) * (ss - hh) + 4 * sh * sh);
        rise = radius * (ss >= hh ? 2 * sh / (ss - hh + root) : (hh - ss + root) / (2 * sh));
        height = heights[0] + h / total - rise * (turned[0] + s / total / radius);
        return (ss + hh - root) / 2;
    }
}
