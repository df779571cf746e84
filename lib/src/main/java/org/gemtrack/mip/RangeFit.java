package org.gemtrack.mip;

import static org.gemtrack.mip.LandauGauss.DOUBLES;
import static org.gemtrack.mip.LandauGauss.MODE;
import static org.gemtrack.mip.LandauGauss.NOISE;
import static org.gemtrack.mip.LandauGauss.SLOPE;
import static org.gemtrack.mip.LandauGauss.VARIANCE;
import static org.gemtrack.mip.LandauGauss.WIDTH;
import static org.gemtrack.mip.MipFit.require;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;

/** The curve of greatest likelihood over one range of bins, with the parts that its start has. */
final class RangeFit {
    static final int FEWEST_ENTRIES = 20;
    private static final int FEWEST_BINS = 8, MOST_STEPS = 300;

    /** The most that either width may exceed the other. Beyond that, the narrower has no effect. */
    private static final double WIDTH_RATIO = 20;

    /** Noise that falls by e within a smaller share of the mode lies in one bin, which cannot show its slope. */
    private static final double STEEPEST = 60;

    /** The gains in deviance, as shares of it, at which a rough fit and a final one end. */
    static final double ROUGH = 0.1, FINE = 1e-4;

    /**
     * A curve, in the spectrum's unit.
     *
     * @param sigma the Gaussian's
     * @param doubles the pairs of particles for each single one; NaN for a curve without them
     * @param noise its density where the range starts, for each single particle; NaN for a curve without noise
     */
    record PeakShape(double mode, double width, double sigma, double doubles, double noise, double slope) {
        static PeakShape plain(double mode, double width, double sigma) {
            return new PeakShape(mode, width, sigma, Double.NaN, Double.NaN, 0);
        }

        PeakShape withDoubles(double share) {
            return new PeakShape(mode, width, sigma, share, noise, slope);
        }

        PeakShape withNoise(double density, double fall) {
            return new PeakShape(mode, width, sigma, doubles, density, fall);
        }

        boolean hasDoubles() {
            return !Double.isNaN(doubles);
        }

        /** Returns about the standard deviation of the peak's core. */
        double spread() {
            return Math.hypot(1.5 * width, sigma);
        }

        boolean isGaussian() {
            return sigma > 0.99 * WIDTH_RATIO * width;
        }

        /** Returns how far the mode would rise without the least tail that a curve has, if the data show none. */
        double unseenShift() {
            return isGaussian() ? width * (1 + Math.log(WIDTH_RATIO)) : 0;
        }

        /** Returns the model of some bins, with its expectations set to this curve's. */
        LandauGauss over(Spectrum spectrum, int firstBin, int endBin) {
            LandauGauss model = model(spectrum, firstBin, endBin);
            model.expect(scaled());
            return model;
        }

        private LandauGauss model(Spectrum spectrum, int firstBin, int endBin) {
            return new LandauGauss(spectrum, firstBin, endBin, mode, hasDoubles(), !Double.isNaN(noise));
        }

        private double[] scaled() {
            return new double[] {1, width / mode, Math.pow(sigma / mode, 2), doubles, noise * mode, slope * mode};
        }
    }

    final int firstBin, endBin;
    final PeakShape curve;
    final LandauGauss model;
    final double deviance;

    /** The share of entries that the curve misplaces beyond chance. Enough entries give any model a poor χ². */
    final double misfit;

    private final double unit;

    RangeFit(Spectrum spectrum, int firstBin, int endBin, PeakShape start) throws MipFit.Failure {
        this(spectrum, firstBin, endBin, start, FINE);
    }

    RangeFit(Spectrum spectrum, int firstBin, int endBin, PeakShape start, double tolerance) throws MipFit.Failure {
        require(endBin - firstBin >= FEWEST_BINS, "the peak is too narrow, or the threshold too high");
        this.firstBin = firstBin;
        this.endBin = endBin;
        unit = start.mode;
        model = start.model(spectrum, firstBin, endBin);
        require(model.entries >= FEWEST_ENTRIES, "too few entries above the threshold");
        double[] best = maximise(start.scaled(), tolerance);
        model.expect(best);
        curve = new PeakShape(
                unit * best[MODE],
                unit * best[WIDTH],
                unit * Math.sqrt(best[VARIANCE]),
                start.hasDoubles() ? best[DOUBLES] : Double.NaN,
                Double.isNaN(start.noise) ? Double.NaN : best[NOISE] / unit,
                best[SLOPE] / unit);
        double sum = 0, misplaced = 0;
        for (int bin = 0; bin < model.counts.length; bin++) {
            double expected = model.expected[bin];
            sum += model.deviance(bin);
            misplaced += Math.max(0, Math.abs(model.counts[bin] - expected) - 1.5 * Math.sqrt(expected));
        }
        deviance = sum;
        misfit = misplaced / (2 * model.entries);
    }

    private double[] maximise(double[] start, double tolerance) throws MipFit.Failure {
        var problem = new LeastSquaresBuilder()
                .model(model)
                .target(new double[model.counts.length])
                .start(model.free(start))
                .parameterValidator(trial -> model.free(bound(model.all(trial))))
                .maxEvaluations(MOST_STEPS)
                .maxIterations(MOST_STEPS)
                .build();
        try {
            return model.all(new LevenbergMarquardtOptimizer()
                    .withCostRelativeTolerance(tolerance)
                    .withInitialStepBoundFactor(0.5)
                    .optimize(problem)
                    .getPoint());
        } catch (MathRuntimeException e) {
            throw new MipFit.Failure("the fit did not converge");
        }
    }

    private static double[] bound(double[] trial) {
        double sigma = Math.sqrt(Math.max(0, trial[VARIANCE]));
        trial[MODE] = Math.max(1e-3, trial[MODE]);
        trial[WIDTH] = Math.max(Math.max(1e-4, sigma / WIDTH_RATIO), trial[WIDTH]);
        trial[VARIANCE] = Math.pow(Math.max(sigma, trial[WIDTH] / WIDTH_RATIO), 2);
        trial[DOUBLES] = Math.max(0, trial[DOUBLES]);
        trial[NOISE] = Math.max(1e-6, trial[NOISE]);
        trial[SLOPE] = Math.min(STEEPEST, Math.max(1e-2, trial[SLOPE]));
        return trial;
    }

    int ndf() {
        return model.counts.length - model.free.length - 1;
    }

    /** Where the curve clearly does not describe the data, the error grows by as much as they scatter about it. */
    double modeError() throws MipFit.Failure {
        double excess = deviance > ndf() + 4 * Math.sqrt(2.0 * ndf()) ? deviance / ndf() : 1;
        try {
            return unit * Math.sqrt(excess * model.covariance().getEntry(MODE, MODE));
        } catch (MathRuntimeException e) {
            throw new MipFit.Failure("the fit did not converge");
        }
    }
}
