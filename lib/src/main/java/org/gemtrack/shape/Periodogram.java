package org.gemtrack.shape;

import java.util.Arrays;

/** Finds the pitch of a helix whose turns are so close that the order of its hits' heights says nothing. */
final class Periodogram {
    /** More points would find a fainter period, at a cost for each at every frequency. */
    private static final int MOST_POINTS = 400;

    /** A peak is about one turn in the helix's height wide, so frequencies are tried in this many steps to a turn. */
    private static final int STEPS_PER_TURN = 4, MOST_STEPS = 2000;

    /** Chance gives a peak this much above the logarithm of the frequencies tried once in about 50 times. */
    private static final double BEYOND_CHANCE = 4;

    /** The result: the angle is phase + rate × height, less whole turns. */
    double rate, phase;

    private final double[] cos = new double[2 * MOST_STEPS + 1], sin = new double[cos.length];

    /** Returns false if no rate up to the fastest stands out. Takes the span of the heights. */
    boolean find(double[] angles, double[] heights, double[] weights, int count, double span, double fastest) {
        double step = 2 * Math.PI / (STEPS_PER_TURN * span), squares = 0;
        int steps = (int) Math.min(MOST_STEPS, fastest / step), rates = 2 * steps + 1;
        Arrays.fill(cos, 0, rates, 0);
        Arrays.fill(sin, 0, rates, 0);
        for (int k = 0; k < count; k += 1 + count / MOST_POINTS) {
            double turn = step * (heights[k] - heights[0]), c = Math.cos(turn), s = Math.sin(turn);
            double x = weights[k] * Math.cos(angles[k] + steps * turn),
                    y = weights[k] * Math.sin(angles[k] + steps * turn);
            for (int i = 0; i < rates; i++) {
                cos[i] += x;
                sin[i] += y;
                double next = x * c + y * s;
                y = y * c - x * s;
                x = next;
            }
            squares += weights[k] * weights[k];
        }
        int best = 0;
        for (int i = 1; i < rates; i++) {
            best = power(i) > power(best) ? i : best;
        }
        rate = (best - steps) * step;
        phase = Math.atan2(sin[best], cos[best]) - rate * heights[0];
        return power(best) > squares * (Math.log(1 + (double) rates / STEPS_PER_TURN) + BEYOND_CHANCE);
    }

    private double power(int index) {
        return cos[index] * cos[index] + sin[index] * sin[index];
    }
}
