package org.gemtrack.mip;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.MultivariateJacobianFunction;
import org.hipparchus.util.Pair;

/**
 * A Landau convolved with a Gaussian, over a range of a spectrum's bins and normalised to its entries there. Its values
 * are deviance residuals, so that least squares on them is the binned maximum likelihood.
 *
 * <p>The parameters are the mode, the Landau's width and the Gaussian's variance, in a unit near the mode.
 */
final class LandauGauss implements MultivariateJacobianFunction {
    static final int MODE = 0, WIDTH = 1, VARIANCE = 2, PARAMETERS = 3;

    /** Where the Gaussian is cut off, in sigmas. */
    private static final double REACH = 5;

    final double[] counts;
    final double entries;

    /** Set by {@link #expect}, with its derivatives by bin and parameter. */
    final double[] expected;

    private final double[][] slopes;
    private final double[] edges;
    private final double[][] cumulative;

    LandauGauss(Spectrum spectrum, int firstBin, int bins, double unit) {
        counts = IntStream.range(firstBin, firstBin + bins)
                .mapToDouble(spectrum::count)
                .toArray();
        edges = IntStream.rangeClosed(firstBin, firstBin + bins)
                .mapToDouble(bin -> Spectrum.edge(bin) / unit)
                .toArray();
        entries = Arrays.stream(counts).sum();
        expected = new double[bins];
        slopes = new double[bins][PARAMETERS];
        cumulative = new double[PARAMETERS + 1][bins + 1];
    }

    @Override
    public Pair<RealVector, RealMatrix> value(RealVector parameters) {
        expect(parameters);
        var residuals = new double[counts.length];
        var jacobian = new double[counts.length][PARAMETERS];
        for (int bin = 0; bin < counts.length; bin++) {
            double n = counts[bin], mu = expected[bin];
            double deviance = 2 * (mu - n + (n > 0 ? n * Math.log(n / mu) : 0));
            residuals[bin] = Math.copySign(Math.sqrt(Math.max(0, deviance)), mu - n);
            double slope = deviance > 1e-6 ? (1 - n / mu) / residuals[bin] : 1 / Math.sqrt(mu);
            for (int p = 0; p < PARAMETERS; p++) {
                jacobian[bin][p] = slope * slopes[bin][p];
            }
        }
        return new Pair<>(new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
    }

    void expect(RealVector parameters) {
        convolve(parameters.getEntry(MODE), parameters.getEntry(WIDTH), Math.sqrt(parameters.getEntry(VARIANCE)));
        int bins = counts.length;
        double[] value = cumulative[PARAMETERS];
        double total = value[bins] - value[0] + 1e-12;
        for (int bin = 0; bin < bins; bin++) {
            double share = (value[bin + 1] - value[bin]) / total;
            // A stray entry where the curve has none must not make the likelihood zero.
            expected[bin] = entries * (share + 1e-7);
            for (int p = 0; p < PARAMETERS; p++) {
                double[] slope = cumulative[p];
                slopes[bin][p] = entries * (slope[bin + 1] - slope[bin] - share * (slope[bins] - slope[0])) / total;
            }
        }
    }

    /** Sums the cumulative distribution and its derivatives at each edge, in steps finer than either width. */
    private void convolve(double mode, double width, double sigma) {
        for (double[] sums : cumulative) {
            Arrays.fill(sums, 0);
        }
        double step = 0.75 * Math.min(1, width / sigma);
        for (int node = -(int) (REACH / step); node * step <= REACH; node++) {
            double z = node * step, weight = Math.exp(-z * z / 2);
            for (int edge = 0; edge < edges.length; edge++) {
                double x = (edges[edge] - sigma * z - mode) / width;
                double density = weight / width * Landau.density(x + Landau.MODE);
                cumulative[PARAMETERS][edge] += weight * Landau.cumulative(x + Landau.MODE);
                cumulative[MODE][edge] -= density;
                cumulative[WIDTH][edge] -= density * x;
                cumulative[VARIANCE][edge] -= density * (z / (2 * sigma));
            }
        }
    }

    /** Returns Fisher's information, the inverse of the parameters' covariance. */
    RealMatrix information() {
        var information = new double[PARAMETERS][PARAMETERS];
        for (int bin = 0; bin < counts.length; bin++) {
            for (int p = 0; p < PARAMETERS; p++) {
                for (int q = 0; q < PARAMETERS; q++) {
                    information[p][q] += slopes[bin][p] * slopes[bin][q] / expected[bin];
                }
            }
        }
        return new Array2DRowRealMatrix(information, false);
    }
}
