package org.gemtrack.mip;

import static org.gemtrack.mip.LandauGauss.MODE;
import static org.gemtrack.mip.LandauGauss.PARAMETERS;
import static org.gemtrack.mip.LandauGauss.VARIANCE;
import static org.gemtrack.mip.LandauGauss.WIDTH;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.shape.Measurement;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;

/** A Landau convolved with a Gaussian, fitted to a spectrum's peak by binned likelihood. Immutable. */
public final class MipFit implements Serializable {
    private static final long serialVersionUID = 1;
    private static final int FEWEST_BINS = 8, FEWEST_ENTRIES = 20, MOST_STEPS = 300;

    /** The most that either width may exceed the other. Beyond that, the narrower has no effect. */
    private static final double WIDTH_RATIO = 20;

    /** A spectrum that has no MIP value. The message says why. */
    public static final class Failure extends Exception {
        private static final long serialVersionUID = 1;

        private Failure(String reason) {
            super(reason, null, false, false);
        }
    }

    private final double mode;
    private final double modeError;
    private final double width;
    private final double noise;
    private final double chi2;
    private final double misfit;
    private final int firstBin;
    private final double[] expected;

    /**
     * Fits a spectrum from its threshold, or from the foot of its peak if that is higher, to well into its tail.
     *
     * @param threshold the energy below which the spectrum may be incomplete
     */
    public static MipFit of(Spectrum spectrum, double threshold) throws Failure {
        require(spectrum.entries() >= FEWEST_ENTRIES, "too few entries");
        // The peak is where 30% of the entries lie closest together.
        double[] quantiles = spectrum.quantiles(50);
        int densest = 0;
        for (int i = 1; i + 15 < quantiles.length; i++) {
            densest = quantiles[i + 15] - quantiles[i] < quantiles[densest + 15] - quantiles[densest] ? i : densest;
        }
        double span = quantiles[densest + 15] - quantiles[densest];
        require(span > 0.01 * quantiles[densest], "the peak is too narrow for a Landau");
        var rough = new MipFit(spectrum, threshold, quantiles[densest] + 0.2 * span, 0.45 * span, 0.5 * span);
        require(rough.mode > threshold, "the threshold cuts off the peak");
        var fit = new MipFit(spectrum, threshold, rough.mode, rough.width, rough.noise);
        require(fit.mode > Spectrum.edge(fit.firstBin), "the threshold cuts off the peak");
        require(fit.noise < 0.99 * WIDTH_RATIO * fit.width, "the peak has no Landau tail");
        // Even a thin layer of gas is narrower.
        require(fit.width < 0.35 * fit.mode, "the spectrum is too broad to have a MIP peak");
        require(fit.modeError < 0.1 * fit.mode, "the peak's place is uncertain by over 10%");
        require(fit.misfit < 0.15, "the spectrum is not shaped like a Landau");
        return fit;
    }

    /** Fits from a guess, which also sets the range. */
    private MipFit(Spectrum spectrum, double threshold, double unit, double widthGuess, double noiseGuess)
            throws Failure {
        double spread = Math.hypot(1.5 * widthGuess, noiseGuess);
        firstBin = Spectrum.bin(Math.max(threshold, Math.max(unit - 2.2 * spread, 0.2 * unit))) + 1;
        int bins = Spectrum.bin(unit + 13 * spread) - firstBin;
        require(bins >= FEWEST_BINS, "the peak is too narrow, or the threshold too high");
        var curve = new LandauGauss(spectrum, firstBin, bins, unit);
        require(curve.entries >= FEWEST_ENTRIES, "too few entries above the threshold");
        try {
            RealVector best = maximise(curve, new double[] {1, widthGuess / unit, Math.pow(noiseGuess / unit, 2)});
            curve.expect(best);
            mode = unit * best.getEntry(MODE);
            width = unit * best.getEntry(WIDTH);
            noise = unit * Math.sqrt(best.getEntry(VARIANCE));
            modeError = unit
                    * Math.sqrt(new LUDecomposition(curve.information())
                            .getSolver()
                            .getInverse()
                            .getEntry(MODE, MODE));
        } catch (MathRuntimeException e) {
            throw new Failure("the fit did not converge");
        }
        expected = curve.expected;
        double pearson = 0, misplaced = 0;
        for (int bin = 0; bin < bins; bin++) {
            double off = curve.counts[bin] - expected[bin];
            pearson += off * off / expected[bin];
            misplaced += Math.max(0, Math.abs(off) - 1.5 * Math.sqrt(expected[bin]));
        }
        chi2 = pearson;
        // Enough entries give any model a poor χ², so the test is the share of them that it misplaces beyond chance.
        misfit = misplaced / (2 * curve.entries);
    }

    private static RealVector maximise(LandauGauss curve, double[] start) {
        var problem = new LeastSquaresBuilder()
                .model(curve)
                .target(new double[curve.counts.length])
                .start(start)
                .parameterValidator(MipFit::bound)
                .maxEvaluations(MOST_STEPS)
                .maxIterations(MOST_STEPS)
                .build();
        return new LevenbergMarquardtOptimizer()
                .withCostRelativeTolerance(1e-6)
                .withInitialStepBoundFactor(0.5)
                .optimize(problem)
                .getPoint();
    }

    private static RealVector bound(RealVector trial) {
        double sigma = Math.sqrt(Math.max(0, trial.getEntry(VARIANCE)));
        double width = Math.max(Math.max(1e-4, sigma / WIDTH_RATIO), trial.getEntry(WIDTH));
        sigma = Math.max(sigma, width / WIDTH_RATIO);
        return new ArrayRealVector(new double[] {Math.max(1e-3, trial.getEntry(MODE)), width, sigma * sigma}, false);
    }

    private static void require(boolean condition, String otherwise) throws Failure {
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
        return chi2 / (expected.length - PARAMETERS - 1);
    }

    /** Returns the bins of the spectrum that were fitted, ascending. */
    public int[] bins() {
        return IntStream.range(firstBin, firstBin + expected.length).toArray();
    }

    /** Returns the fitted curve's entries in one of those bins. */
    public double expected(int bin) {
        return expected[bin - firstBin];
    }
}
