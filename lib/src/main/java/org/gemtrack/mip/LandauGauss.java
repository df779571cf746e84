package org.gemtrack.mip;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.MultivariateJacobianFunction;
import org.hipparchus.util.Pair;

/**
 * A Landau convolved with a Gaussian, over a range of a spectrum's bins and normalised to its entries there. Its values
 * are deviance residuals, so that least squares on them is the binned maximum likelihood.
 *
 * <p>The parameters are the mode, the Landau's width and the Gaussian's variance, in a unit near the mode. Two parts
 * can be added: a peak of two particles, by their number for each single one, and noise, by its density where the range
 * starts and its exponential slope.
 */
final class LandauGauss implements MultivariateJacobianFunction {
    static final int MODE = 0, WIDTH = 1, VARIANCE = 2, DOUBLES = 3, NOISE = 4, SLOPE = 5, PARAMETERS = 6;

    /** Where the Gaussian is cut off, in sigmas. */
    private static final double REACH = 4.5;

    /** The sum of two Landaus has twice the width, and its mode lies this many single widths beyond twice the mode. */
    private static final double DOUBLE_SHIFT = 2 * Math.log(2);

    /** The place of the cumulative distribution itself, after its derivatives. */
    private static final int VALUE = PARAMETERS;

    final double[] counts;
    final double entries;

    /** The parameters that are fitted, ascending. The vectors of the optimiser hold only these. */
    final int[] free;

    /** Set by {@link #expect}, with its derivatives by bin and free parameter, and the single particles in all bins. */
    final double[] expected;

    double singles;
    private final double[][] slopes;
    private final double[] edges;
    private final double[][] cumulative, second;
    private final boolean doubles, noise;

    LandauGauss(Spectrum spectrum, int firstBin, int endBin, double unit, boolean doubles, boolean noise) {
        this.doubles = doubles;
        this.noise = noise;
        free = IntStream.range(0, PARAMETERS)
                .filter(p -> p <= VARIANCE || (p == DOUBLES ? doubles : noise))
                .toArray();
        counts = new double[endBin - firstBin];
        Arrays.setAll(counts, bin -> spectrum.count(firstBin + bin));
        edges = new double[counts.length + 1];
        Arrays.setAll(edges, bin -> Spectrum.edge(firstBin + bin) / unit);
        entries = Arrays.stream(counts).sum();
        expected = new double[counts.length];
        slopes = new double[counts.length][free.length];
        cumulative = new double[PARAMETERS + 1][edges.length];
        second = new double[PARAMETERS + 1][doubles ? edges.length : 0];
    }

    /** Returns all parameters from the free ones. */
    double[] all(RealVector some) {
        var all = new double[PARAMETERS];
        for (int k = 0; k < free.length; k++) {
            all[free[k]] = some.getEntry(k);
        }
        return all;
    }

    RealVector free(double[] all) {
        return new ArrayRealVector(Arrays.stream(free).mapToDouble(p -> all[p]).toArray(), false);
    }

    @Override
    public Pair<RealVector, RealMatrix> value(RealVector parameters) {
        expect(all(parameters));
        var residuals = new double[counts.length];
        var jacobian = new double[counts.length][free.length];
        for (int bin = 0; bin < counts.length; bin++) {
            double n = counts[bin], mu = expected[bin], deviance = deviance(bin);
            residuals[bin] = Math.copySign(Math.sqrt(deviance), mu - n);
            double slope = deviance > 1e-6 ? (1 - n / mu) / residuals[bin] : 1 / Math.sqrt(mu);
            for (int k = 0; k < free.length; k++) {
                jacobian[bin][k] = slope * slopes[bin][k];
            }
        }
        return new Pair<>(new ArrayRealVector(residuals, false), new Array2DRowRealMatrix(jacobian, false));
    }

    double deviance(int bin) {
        double n = counts[bin], mu = expected[bin];
        return Math.max(0, 2 * (mu - n + (n > 0 ? n * Math.log(n / mu) : 0)));
    }

    void expect(double[] at) {
        convolve(at[MODE], at[WIDTH], at[VARIANCE], cumulative);
        if (doubles) {
            addDoubles(at);
        }
        if (noise) {
            addNoise(at);
        }
        int bins = counts.length;
        double[] value = cumulative[VALUE];
        double total = value[bins] - value[0] + 1e-12;
        singles = entries / total;
        for (int bin = 0; bin < bins; bin++) {
            double share = (value[bin + 1] - value[bin]) / total;
            // A stray entry where the curve has none must not make the likelihood zero.
            expected[bin] = entries * (Math.max(0, share) + 1e-7);
            for (int k = 0; k < free.length; k++) {
                double[] slope = cumulative[free[k]];
                slopes[bin][k] = singles * (slope[bin + 1] - slope[bin] - share * (slope[bins] - slope[0]));
            }
        }
    }

    private void addDoubles(double[] at) {
        convolve(2 * at[MODE] + DOUBLE_SHIFT * at[WIDTH], 2 * at[WIDTH], 2 * at[VARIANCE], second);
        for (int edge = 0; edge < edges.length; edge++) {
            cumulative[VALUE][edge] += at[DOUBLES] * second[VALUE][edge];
            cumulative[MODE][edge] += at[DOUBLES] * 2 * second[MODE][edge];
            cumulative[WIDTH][edge] += at[DOUBLES] * (DOUBLE_SHIFT * second[MODE][edge] + 2 * second[WIDTH][edge]);
            cumulative[VARIANCE][edge] += at[DOUBLES] * 2 * second[VARIANCE][edge];
            cumulative[DOUBLES][edge] = second[VALUE][edge];
        }
    }

    private void addNoise(double[] at) {
        for (int edge = 0; edge < edges.length; edge++) {
            double x = edges[edge] - edges[0], below = -Math.expm1(-at[SLOPE] * x) / at[SLOPE];
            cumulative[VALUE][edge] += at[NOISE] * below;
            cumulative[NOISE][edge] = below;
            cumulative[SLOPE][edge] = at[NOISE] * (x * (1 - at[SLOPE] * below) - below) / at[SLOPE];
        }
    }

    /** Sums the cumulative distribution and its derivatives at each edge, in steps finer than either width. */
    private void convolve(double mode, double width, double variance, double[][] sums) {
        for (double[] sum : sums) {
            Arrays.fill(sum, 0);
        }
        double sigma = Math.sqrt(variance), step = 0.75 * Math.min(1, width / sigma), inverse = 1 / width;
        for (int node = -(int) (REACH / step); node * step <= REACH; node++) {
            double z = node * step, weight = step * Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
            for (int edge = 0; edge < edges.length; edge++) {
                double x = (edges[edge] - sigma * z - mode) * inverse;
                double density = weight * inverse * Landau.density(x + Landau.MODE);
                sums[VALUE][edge] += weight * Landau.cumulative(x + Landau.MODE);
                sums[MODE][edge] -= density;
                sums[WIDTH][edge] -= density * x;
                sums[VARIANCE][edge] -= density * (z / (2 * sigma));
            }
        }
    }

    /** Returns the covariance of the free parameters, which is the inverse of Fisher's information. */
    RealMatrix covariance() {
        var information = new double[free.length][free.length];
        for (int bin = 0; bin < counts.length; bin++) {
            for (int p = 0; p < free.length; p++) {
                for (int q = 0; q < free.length; q++) {
                    information[p][q] += slopes[bin][p] * slopes[bin][q] / expected[bin];
                }
            }
        }
        return new LUDecomposition(new Array2DRowRealMatrix(information, false))
                .getSolver()
                .getInverse();
    }

    /** Returns how far the data pull a free parameter that was held while the others were fitted, in its errors. */
    double pull(int parameter) {
        int k = Arrays.binarySearch(free, parameter);
        double score = 0;
        for (int bin = 0; bin < counts.length; bin++) {
            score += (counts[bin] / expected[bin] - 1) * slopes[bin][k];
        }
        return score * Math.sqrt(covariance().getEntry(k, k));
    }
}
