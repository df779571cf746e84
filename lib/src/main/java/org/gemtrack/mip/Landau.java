package org.gemtrack.mip;

import java.util.Arrays;

/** The standard Landau distribution, tabulated once from Zolotarev's integral and interpolated by cubics. */
final class Landau {
    static final double MODE = -0.22278298;

    private static final double FIRST = -4, LAST = 40, STEP = 0.05;
    private static final int POINTS = (int) Math.round((LAST - FIRST) / STEP) + 1;
    private static final double[] CUMULATIVE = new double[POINTS], DENSITY = new double[POINTS];

    static {
        int nodes = 3000;
        var kernel = new double[nodes];
        Arrays.setAll(kernel, node -> {
            double v = Math.PI * (node + 0.5) / nodes;
            return v / Math.sin(v) * Math.exp(-v / Math.tan(v));
        });
        for (int i = 0; i < POINTS; i++) {
            double scale = Math.exp(-(FIRST + i * STEP));
            for (int node = 0; node < nodes && scale * kernel[node] < 50; node++) {
                double u = scale * kernel[node];
                double term = (u < 1e-4 ? 1 - u : Math.exp(-u)) / nodes;
                CUMULATIVE[i] += term;
                DENSITY[i] += u * term;
            }
        }
    }

    /** Joins the far tail, in which 1 / (1 - cumulative) is nearly linear, to the table. */
    private static final double TAIL_SHIFT = 1 / (1 - CUMULATIVE[POINTS - 1]) - tail(LAST);

    private Landau() {}

    static double cumulative(double x) {
        if (!(x < LAST)) {
            return 1 - 1 / (tail(x) + TAIL_SHIFT);
        } else if (x < FIRST) {
            return 0;
        }
        int i = Math.min(POINTS - 2, (int) ((x - FIRST) * (1 / STEP)));
        double t = (x - FIRST) * (1 / STEP) - i, rise = CUMULATIVE[i + 1] - CUMULATIVE[i];
        double a = DENSITY[i] * STEP, b = DENSITY[i + 1] * STEP;
        return CUMULATIVE[i] + t * (a + t * (3 * rise - 2 * a - b + t * (a + b - 2 * rise)));
    }

    static double density(double x) {
        if (!(x < LAST)) {
            double root = tail(x) + TAIL_SHIFT;
            return (1 - 1 / x + (1 - Math.log(x)) / (x * x)) / (root * root);
        } else if (x < FIRST) {
            return 0;
        }
        int i = Math.min(POINTS - 2, (int) ((x - FIRST) * (1 / STEP)));
        double t = (x - FIRST) * (1 / STEP) - i, slope = (CUMULATIVE[i + 1] - CUMULATIVE[i]) * (1 / STEP);
        double a = DENSITY[i], b = DENSITY[i + 1];
        return a + t * (6 * slope - 4 * a - 2 * b + 3 * t * (a + b - 2 * slope));
    }

    private static double tail(double x) {
        return x - Math.log(x) * (1 - 1 / x);
    }
}
