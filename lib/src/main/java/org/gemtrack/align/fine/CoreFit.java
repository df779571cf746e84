package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.gemtrack.stats.Chance;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.PeakOverBackground;
import org.gemtrack.stats.Quantiles;

/**
 * Tells tracks from other lines where three stations leave each view a single test. A line then needs little luck, and
 * behind a target most are made with a particle's products, whose number falls as some power of their distance. Errors
 * that were fitted to all lines would grow until they filled the beam. So the χ² is fitted as a Gaussian core over a power law.
 *
 * @param scale the core's mean χ² for each degree of freedom
 * @param power how the other lines' number grows with χ². It is 1 for unrelated hits, and less where they gather around the track
 */
record CoreFit(double scale, double power, int ndf, double largest) {
    /** With a larger share of tracks, the other lines cannot drive the errors. */
    private static final double CLEAN = 0.92;

    /** Unrelated hits thin out away from the beam, which lowers their power to about this. */
    private static final double UNRELATED = 0.7;

    /** Lines that gather around the core count as its tails up to so many scales. It was tuned on a real target. */
    private static final double TAILS = 100;

    private static final int SCALES = 20, POWERS = 8, ENOUGH = 2_000;

    /** Returns the core of some lines' χ², unless nearly all are tracks. */
    static Optional<CoreFit> of(double[] chi2, int ndf) {
        double[] some = Arrays.stream(chi2).limit(ENOUGH).toArray();
        double largest = Arrays.stream(chi2).max().orElse(0);
        List<CoreFit> tried = IntStream.range(0, SCALES * POWERS)
                .mapToObj(k -> new CoreFit(
                        largest / 6 / Math.pow(1.4, k % SCALES), 1 - 0.1 * Math.floorDiv(k, SCALES), ndf, largest))
                .toList();
        double[] logs = tried.parallelStream()
                .mapToDouble(core -> core.background(some) + core.mixture(some).logLikelihood())
                .toArray();
        int best = Quantiles.greatest(logs);
        CoreFit core = tried.get(best);

        double without = IntStream.range(0, POWERS)
                .mapToDouble(k -> tried.get(k * SCALES).background(some))
                .max()
                .orElseThrow();
        return core.mixture(some).share() < CLEAN && 2 * (logs[best] - without) > FalseAlarm.chi2(SCALES)
                ? Optional.of(core)
                : Optional.empty();
    }

    /** Returns a line's weight in a fit of the errors, which must cover the tails too, given the probability that it is of the core. */
    double weightInErrors(double chi2, double ofCore) {
        return power >= UNRELATED ? ofCore : chi2 < TAILS * (1 - power) * scale ? 1 : 0;
    }

    PeakOverBackground mixture(double[] chi2) {

        return PeakOverBackground.fit(Arrays.stream(chi2)
                .map(this::floored)
                .map(value -> PeakOverBackground.ratio(Math.log(ndf / 2.0 / value)
                        + Chance.logBall(value / scale, ndf)
                        - value / scale / 2
                        - background(value)))
                .toArray());
    }

    private double background(double[] chi2) {
        return Arrays.stream(chi2).map(value -> background(floored(value))).sum();
    }

    /** Returns the logarithm of the power law's density. */
    private double background(double chi2) {
        double exponent = power * ndf / 2;
        return Math.log(exponent / chi2) + exponent * Math.log(chi2 / largest);
    }

    /** Pixels can line up exactly. */
    private double floored(double chi2) {
        return Math.max(chi2, 1e-9 * largest);
    }
}
