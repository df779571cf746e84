package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The core of tracks among lines through three layers, many of which are chance. Such a line has two degrees of freedom, so a track's χ² is exponential. That of the others
 * follows some power law, which takes in both unrelated hits and the products of a target. Errors fitted to all lines would grow until they filled the beam.
 *
 * @param scale the tracks' mean χ² for each degree of freedom
 * @param power the others' number grows as this power of χ²
 * @param share that of the tracks among the lines up to the largest χ²
 */
record Chi2Core(double scale, double power, double share, double largest, double logLikelihood) {
    /** The gain in log-likelihood over the power law alone for which a core is believed. */
    private static final double SURE = 12;

    /** With a larger share, chance cannot drive the errors. */
    private static final double CLEAN = 0.92;
    /** The core and its tails end at so many scales. The second was tuned on a real target, and Chi2CoreTest bounds it. */
    private static final double CORE = 6, TAILS = 100;

    /** Unrelated hits give at least this power, which is less than one since they thin out away from the beam. */
    private static final double UNRELATED = 0.7;

    /** Scales are tried in steps of a fifth, between so many below the largest χ². */
    private static final int FIRST_SCALE = 10, LAST_SCALE = 45;

    private static final int ITERATIONS = 30;

    /** Returns the core of some lines' χ², unless nearly all are tracks. */
    static Optional<Chi2Core> of(double[] chi2) {
        double largest = Arrays.stream(chi2).max().orElse(0),
                without = fit(chi2, new Chi2Core(1, 0.7, 0, largest, 0)).logLikelihood;
        return IntStream.range(FIRST_SCALE, LAST_SCALE)
                .parallel()
                .mapToObj(k -> fit(chi2, new Chi2Core(largest / Math.pow(1.2, k), 0.7, 0.3, largest, 0)))
                .max(Comparator.comparingDouble(Chi2Core::logLikelihood))
                .filter(best -> best.share < CLEAN && best.logLikelihood > without + SURE);
    }

    /** Returns the χ² up to which lines are learned from. */
    double cut() {
        return CORE * scale;
    }

    /** Returns the factor on a variance that was fitted below the cut. It gives the core's own if the other lines are unrelated hits, and otherwise covers the tails too. */
    double widening() {
        return (power < UNRELATED ? meanUpTo(CORE + TAILS * (1 - power)) : 2) / meanUpTo(CORE);
    }

    /** Returns the mean χ² of the lines up to some, both in scales. */
    private double meanUpTo(double reach) {
        double lost = Math.exp(-reach / 2), others = (1 - share) * Math.pow(reach * scale / largest, power);
        return (share * (2 - (2 + reach) * lost) + others * reach * power / (power + 1))
                / (share * (1 - lost) + others);
    }

    /** Fits the share and the power by expectation-maximisation. */
    private static Chi2Core fit(double[] chi2, Chi2Core start) {
        Chi2Core core = start;
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double others = 0, logs = 0, logLikelihood = 0;
            for (double value : chi2) {
                double log = Math.log(Math.max(value / core.largest, 1e-9));
                double track = core.share * core.largest / (2 * core.scale) * Math.exp(-value / (2 * core.scale)),
                        other = (1 - core.share) * core.power * Math.exp((core.power - 1) * log);
                others += other / (track + other);
                logs += log * other / (track + other);
                logLikelihood += Math.log(track + other);
            }
            core = new Chi2Core(
                    core.scale, Math.min(1, -others / logs), 1 - others / chi2.length, core.largest, logLikelihood);
        }
        return core;
    }
}
