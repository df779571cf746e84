package org.gemtrack.stats;

import java.util.stream.IntStream;
import org.hipparchus.special.Gamma;

/**
 * The a-contrario test of Desolneux, Moisan and Morel: how many tracks as good as this one would noise give? That is the
 * number of candidates that could have been tried, times the chance that one has a likelihood ratio this high. By
 * Markov's inequality, that chance is at most the ratio's inverse.
 */
public final class Chance {
    /** In an event of fewer hits, noise cannot be measured, and the rule on the fewest hits must do. */
    public static final int FEWEST_JUDGED = 10;

    /** The tracks that an event of pure noise may give, unless the user says otherwise. */
    public static final double USUAL_FALSE_TRACKS = 0.003;

    /** Of half of each small number. */
    private static final double[] LOG_FACTORIALS =
            IntStream.range(0, 64).mapToDouble(n -> Gamma.logGamma(n / 2.0 + 1)).toArray();

    private Chance() {}

    /** Returns minus log10 of that number. */
    public static double significance(double logRatio, double candidates) {
        return (logRatio - Math.log(candidates)) / Math.log(10);
    }

    /**
     * Returns the logarithm of the factor by which the inequality overstates the chance, where the ratio is that of
     * Gaussian residuals: those with at most some χ² fill a ball. Pixels can line up exactly, so no χ² counts as less than its mean.
     */
    public static double slack(double chi2, int ndf) {
        double ball = Math.max(chi2, ndf);
        return chi2 / 2 - logBall(ball, ndf);
    }

    /** Returns the logarithm of the volume within some χ², in units of that which a Gaussian's peak would fill. */
    public static double logBall(double chi2, int ndf) {
        return ndf / 2.0 * Math.log(chi2 / 2)
                - (ndf < LOG_FACTORIALS.length ? LOG_FACTORIALS[ndf] : Gamma.logGamma(ndf / 2.0 + 1));
    }
}
