package org.gemtrack.mip;

import static org.gemtrack.mip.MipFit.require;

import org.gemtrack.mip.RangeFit.PeakShape;
import org.hipparchus.exception.MathRuntimeException;

/**
 * Fits one peak of a spectrum. It chooses the range, and adds a peak of two particles or exponential noise to the curve only
 * where a likelihood-ratio test calls for it. Its cuts are tuned, and {@code SpoiledSpectraTest} covers them.
 */
final class PeakFit {
    /** The range runs from the peak's foot into its tail, in its spreads. Noise is followed further down. */
    private static final double FOOT = 2.2, TAIL = 13, NOISE_FOOT = 4;

    /** No range starts below this share of the mode, and one with pairs of particles reaches this many modes. */
    private static final double LOWEST = 0.2, PAST_DOUBLES = 3;

    /** A part is tried at this many sigmas of excess. It stays if it lowers the deviance as chance does 1 in 1,000 times. */
    private static final double WORTH_TRYING = 2.5, DOUBLES_GAIN = 10, NOISE_GAIN = 13;

    /** A bump in the tail has this many sigmas, and this many times the curve's entries. */
    private static final double BUMP_SIGMAS = 4.5, BUMP_RATIO = 1.5;

    private static final int MOST_BUMPS = 4;

    private final Spectrum spectrum;
    private final int lowestBin;
    private int ceilingBin;

    /** Takes the first bin that is complete, and the first that may hold saturated entries. */
    PeakFit(Spectrum spectrum, int lowestBin, int ceilingBin) {
        this.spectrum = spectrum;
        this.lowestBin = lowestBin;
        this.ceilingBin = ceilingBin;
    }

    /** Guesses a curve from the shortest interval that holds 30% of some entries, which is a robust estimate of the mode. */
    static PeakShape guess(Spectrum entries) throws MipFit.Failure {
        require(entries.entries() >= RangeFit.FEWEST_ENTRIES, "too few entries");
        double[] quantiles = entries.quantiles(50);
        int densest = 0;
        for (int i = 1; i + 15 < quantiles.length; i++) {
            densest = quantiles[i + 15] - quantiles[i] < quantiles[densest + 15] - quantiles[densest] ? i : densest;
        }
        double span = quantiles[densest + 15] - quantiles[densest];
        require(span > 0.01 * quantiles[densest], "the peak is too narrow for a Landau");
        return PeakShape.plain(quantiles[densest] + 0.2 * span, 0.45 * span, 0.5 * span);
    }

    /** Takes a guess, and the bin from which the entries are mostly the peak's. */
    RangeFit from(PeakShape guess, int clearBin) throws MipFit.Failure {
        PeakShape rough = plain(guess, clearBin, RangeFit.ROUGH).curve;
        for (int bumps = 0; ; bumps++) {
            RangeFit fit = plain(rough, clearBin, RangeFit.FINE);
            if (!(fit.curve.mode() > Spectrum.edge(lowestBin))) {
                return fit;
            }
            fit = withNoise(withDoubles(fit));
            // Noise at the foot makes the tail look short, and hides the pairs there.
            fit = fit.curve.hasDoubles() || Double.isNaN(fit.curve.noise()) ? fit : withDoubles(fit);
            int bump = bump(fit);
            if (bump == fit.endBin || bumps == MOST_BUMPS) {
                return fit;
            }
            ceilingBin = bump;
        }
    }

    private RangeFit plain(PeakShape start, int clearBin, double tolerance) throws MipFit.Failure {
        return new RangeFit(spectrum, Math.max(clearBin, first(start, FOOT)), end(start), start, tolerance);
    }

    private int first(PeakShape curve, double spreads) {
        return Math.max(
                lowestBin, Spectrum.bin(Math.max(curve.mode() - spreads * curve.spread(), LOWEST * curve.mode())) + 1);
    }

    private int end(PeakShape curve) {
        double past = curve.hasDoubles() ? PAST_DOUBLES * curve.mode() : 0;
        return Math.min(ceilingBin, Spectrum.bin(Math.max(past, curve.mode() + TAIL * curve.spread())));
    }

    private RangeFit withDoubles(RangeFit fit) {
        try {
            double pull = fit.curve
                    .withDoubles(0)
                    .over(spectrum, fit.firstBin, fit.endBin)
                    .pull(LandauGauss.DOUBLES);
            if (pull > WORTH_TRYING) {
                var trial = new RangeFit(spectrum, fit.firstBin, fit.endBin, fit.curve.withDoubles(0.05));
                if (fit.deviance - trial.deviance > DOUBLES_GAIN && trial.curve.doubles() < 1) {
                    return new RangeFit(spectrum, fit.firstBin, end(trial.curve), trial.curve);
                }
            }
        } catch (MipFit.Failure | MathRuntimeException e) {
            // The data cannot tell such a part from the rest, so they do not call for it.
        }
        return fit;
    }

    private RangeFit withNoise(RangeFit fit) {
        PeakShape curve = fit.curve;
        int first = Math.min(fit.firstBin, first(curve, NOISE_FOOT));
        LandauGauss wide = curve.over(spectrum, first, fit.endBin);
        double seen = 0, expected = 0, most = 0, excess = 0;
        for (int bin = first; bin < Math.min(fit.endBin, Spectrum.bin(curve.mode())); bin++) {
            seen += wide.counts[bin - first];
            expected += wide.expected[bin - first];
            if (sigmas(seen, expected) > most) {
                most = sigmas(seen, expected);
                excess = seen - expected;
            }
        }
        try {
            // Noise that is small beside the root of the entries moves the mode by less than its error.
            if (most > WORTH_TRYING && excess > Math.sqrt(wide.entries) / 2) {
                double slope = 1 / curve.spread();
                PeakShape start = curve.withNoise(slope * excess / wide.singles, slope);
                var trial = new RangeFit(spectrum, first, fit.endBin, start);
                if (new RangeFit(spectrum, first, fit.endBin, curve).deviance - trial.deviance > NOISE_GAIN) {
                    return trial;
                }
            }
        } catch (MipFit.Failure e) {
            // Likewise.
        }
        return fit;
    }

    /** Returns the bin before the tail's clearest bump, such as saturation at several gains makes, or else the range's end. */
    private static int bump(RangeFit fit) {
        int at = fit.endBin, from = Math.max(fit.firstBin, Spectrum.bin(fit.curve.mode() + 3 * fit.curve.spread()));
        double most = BUMP_SIGMAS;
        for (int start = from; start < fit.endBin; start++) {
            double seen = 0, expected = 0;
            for (int bin = start; bin < Math.min(fit.endBin, start + 8); bin++) {
                seen += fit.model.counts[bin - fit.firstBin];
                expected += fit.model.expected[bin - fit.firstBin];
                if (seen > BUMP_RATIO * expected && sigmas(seen, expected) > most) {
                    most = sigmas(seen, expected);
                    at = start - 1;
                }
            }
        }
        return at;
    }

    /** The roots of Poisson counts have a standard deviation of a half, which Anscombe's 3/8 extends to small ones. */
    static double sigmas(double seen, double expected) {
        return 2 * (Math.sqrt(seen + 0.375) - Math.sqrt(expected + 0.375));
    }
}
