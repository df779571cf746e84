package org.gemtrack.mip;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.shape.Measurement;

/**
 * A Landau convolved with a Gaussian, fitted to a spectrum's peak by binned likelihood. Noise at the threshold and a
 * peak of two particles are fitted with it where the spectrum shows them, and saturation is left out. Immutable.
 */
public final class MipFit implements Serializable {
    private static final long serialVersionUID = 2;

    /** A spectrum that has no MIP value. The message says why. */
    public static final class Failure extends Exception {
        private static final long serialVersionUID = 1;

        Failure(String reason) {
            super(reason, null, false, false);
        }
    }

    private final double mode;
    private final double modeError;
    private final double width;
    private final double noise;
    private final double chi2;
    private final int ndf;
    private final int firstBin;
    private final double[] expected;

    /**
     * Fits a spectrum from its threshold, or from the foot of its peak if that is higher, to well into its tail.
     *
     * @param threshold the energy below which the spectrum may be incomplete
     */
    public static MipFit of(Spectrum spectrum, double threshold) throws Failure {
        return new MipFit(new PeakSelection(spectrum, threshold).fit());
    }

    private MipFit(RangeFit fit) throws Failure {
        mode = fit.curve.mode();
        modeError = Math.hypot(fit.modeError(), fit.curve.unseenShift());
        width = fit.curve.width();
        noise = fit.curve.sigma();
        firstBin = fit.firstBin;
        expected = fit.model.expected;
        chi2 = IntStream.range(0, expected.length)
                .mapToDouble(bin -> Math.pow(fit.model.counts[bin] - expected[bin], 2) / expected[bin])
                .sum();
        ndf = fit.ndf();
    }

    static void require(boolean condition, String otherwise) throws Failure {
        if (!condition) {
            throw new Failure(otherwise);
        }
    }

    /** Returns the most probable value: the Landau's mode before smearing. */
    public Measurement mpv() {
        return new Measurement(mode, modeError);
    }

    /** Returns the Landau's width. */
    public double width() {
        return width;
    }

    /** Returns the Gaussian's sigma. */
    public double noise() {
        return noise;
    }

    /** Returns Pearson's χ² for each degree of freedom. */
    public double chi2PerNdf() {
        return chi2 / ndf;
    }

    /** Returns the bins of the spectrum that were fitted, ascending. */
    public int[] bins() {
        return IntStream.range(firstBin, firstBin + expected.length).toArray();
    }

    /** Returns the fitted curve's entries in a bin of the spectrum; NaN outside the range that was fitted. */
    public double expected(int bin) {
        return bin < firstBin || bin >= firstBin + expected.length ? Double.NaN : expected[bin - firstBin];
    }
}
