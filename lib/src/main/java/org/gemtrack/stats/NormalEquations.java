package org.gemtrack.stats;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.LUDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;

/** A change in χ² as a function of some parameters p: pᵀ N p + 2 gᵀ p, with the curvature N and the gradient g. */
@SuppressWarnings("ArrayRecordComponent")
public record NormalEquations(double[][] curvature, double[] gradient) {
    public static NormalEquations zero(int size) {
        return new NormalEquations(new double[size][size], new double[size]);
    }

    public int size() {
        return gradient.length;
    }

    /** Adds another in place, and returns this. */
    public NormalEquations add(NormalEquations other) {
        for (int a = 0; a < size(); a++) {
            gradient[a] += other.gradient[a];
            for (int b = 0; b < size(); b++) {
                curvature[a][b] += other.curvature[a][b];
            }
        }
        return this;
    }

    public NormalEquations times(double factor) {
        return new NormalEquations(
                matrix().scalarMultiply(factor).getData(),
                Arrays.stream(gradient).map(part -> part * factor).toArray());
    }

    /** Adds a Gaussian prior: that a parameter has some value, with some inverse variance. */
    public void addPrior(int parameter, double value, double weight) {
        curvature[parameter][parameter] += weight;
        gradient[parameter] -= weight * value;
    }

    /** Adds that the product of the parameters and some derivative has a value, with some inverse variance. */
    public void addMeasurement(double[] by, double value, double weight) {
        var vector = new ArrayRealVector(by);
        add(new NormalEquations(
                vector.mapMultiply(weight).outerProduct(vector).getData(),
                vector.mapMultiply(-weight * value).toArray()));
    }

    public RealMatrix matrix() {
        return new Array2DRowRealMatrix(curvature, false);
    }

    /** Copies the lower triangle, which is all that is summed, into the upper one. */
    public NormalEquations mirrored() {
        for (int a = 0; a < size(); a++) {
            for (int b = 0; b < a; b++) {
                curvature[b][a] = curvature[a][b];
            }
        }
        return this;
    }

    public double at(double[] p) {
        double[] slope = about(p).gradient;
        return IntStream.range(0, size())
                .mapToDouble(a -> p[a] * (slope[a] + gradient[a]))
                .sum();
    }

    /** Returns pᵀ N p: the square of a step, measured in its errors. */
    public double squaredLength(double[] p) {
        return new NormalEquations(curvature, new double[size()]).at(p);
    }

    /** Returns the same function of the step from some point. */
    public NormalEquations about(double[] p) {
        double[] slope = matrix().operate(p);
        Arrays.setAll(slope, a -> slope[a] + gradient[a]);
        return new NormalEquations(curvature, slope);
    }

    /** Returns the function of some of the parameters, with the others at zero. */
    public NormalEquations of(int[] some) {
        NormalEquations part = zero(some.length);
        for (int a = 0; a < some.length; a++) {
            part.gradient[a] = gradient[some[a]];
            for (int b = 0; b < some.length; b++) {
                part.curvature[a][b] = curvature[some[a]][some[b]];
            }
        }
        return part;
    }

    /** A new parameter, as the step that it makes in a run of the old ones. */
    @SuppressWarnings("ArrayRecordComponent")
    public record Direction(int first, double[] step) {
        public double dot(double[] vector) {
            double sum = 0;
            for (int k = 0; k < step.length; k++) {
                sum += step[k] * vector[first + k];
            }
            return sum;
        }
    }

    /** Returns the function of new parameters. */
    public NormalEquations along(List<Direction> directions) {
        double[][] pulled = directions.stream()
                .map(direction ->
                        Arrays.stream(curvature).mapToDouble(direction::dot).toArray())
                .toArray(double[][]::new);
        NormalEquations moved = zero(directions.size());
        for (int a = 0; a < moved.size(); a++) {
            moved.gradient[a] = directions.get(a).dot(gradient);
            for (int b = 0; b <= a; b++) {
                moved.curvature[a][b] = directions.get(a).dot(pulled[b]);
            }
        }
        return moved.mirrored();
    }

    /** Returns the parameters of least χ². */
    public double[] minimum() {
        double[] scales = scales(), p = new double[size()];
        if (size() > 0) {
            Arrays.setAll(p, a -> -gradient[a] * scales[a]);
            RealVector solved = solver(scales).solve(new ArrayRealVector(p));
            Arrays.setAll(p, a -> solved.getEntry(a) * scales[a]);
        }
        return p;
    }

    public RealMatrix covariance() {
        double[] scales = scales();
        double[][] inverse = solver(scales).getInverse().getData();
        for (int a = 0; a < size(); a++) {
            for (int b = 0; b < size(); b++) {
                inverse[a][b] *= scales[a] * scales[b];
            }
        }
        return new Array2DRowRealMatrix(inverse, false);
    }

    private double[] scales() {
        return IntStream.range(0, size())
                .mapToDouble(a -> curvature[a][a] > 0 ? 1 / Math.sqrt(curvature[a][a]) : 0)
                .toArray();
    }

    /** Parameters differ by many powers of ten, so each is counted in its own error. A ridge outweighs rounding. */
    private DecompositionSolver solver(double[] scales) {
        var scaled = new double[size()][size()];
        for (int a = 0; a < size(); a++) {
            for (int b = 0; b < size(); b++) {
                scaled[a][b] = a == b ? 1 + 1e-13 : curvature[a][b] * scales[a] * scales[b];
            }
        }
        return new LUDecomposition(new Array2DRowRealMatrix(scaled, false), 0).getSolver();
    }
}
