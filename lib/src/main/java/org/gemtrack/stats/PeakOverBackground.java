package org.gemtrack.stats;

/**
 * Fits the share of some observations that belong to a peak and not to the background under it, by
 * expectation-maximisation. Both densities are known at each observation.
 *
 * @param ratios each observation's density in the peak, over that in the background
 * @param logLikelihood over that of the background alone
 */
@SuppressWarnings("ArrayRecordComponent")
public record PeakOverBackground(double[] ratios, double share, double logLikelihood) {
    private static final int MOST_ITERATIONS = 50;

    /** A ratio's logarithm is cut off here, before it can overflow. */
    private static final double LARGEST_LOG = 600;

    /** Returns a ratio that can be fitted, given its logarithm. */
    public static double ratio(double log) {
        return Math.exp(Math.min(LARGEST_LOG, log));
    }

    public static PeakOverBackground fit(double[] ratios) {
        double share = 0.5, change = 1;
        // It has converged when under a tenth of an observation changes sides.
        for (int iteration = 0; iteration < MOST_ITERATIONS && Math.abs(change) * ratios.length > 0.1; iteration++) {
            double sum = 0;
            for (double ratio : ratios) {
                sum += weight(ratio, share);
            }
            // Half an observation is added to each side, so that neither can be ruled out.
            change = (sum + 0.5) / (ratios.length + 1) - share;
            share += change;
        }
        double logLikelihood = 0;
        for (double ratio : ratios) {
            logLikelihood += Math.log(1 - share + share * ratio);
        }
        return new PeakOverBackground(ratios, share, logLikelihood);
    }

    /** Returns the probability that an observation belongs to the peak. */
    public double weight(int observation) {
        return weight(ratios[observation], share);
    }

    private static double weight(double ratio, double share) {
        return share * ratio / (1 - share + share * ratio);
    }
}
