package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.gemtrack.detector.Placement;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;

/**
 * The eigenmodes of the curvature of χ², with each parameter in units of its prior sigma. Tracks measure those with an
 * eigenvalue above 1, and the errors come from those. The others are the weak modes.
 */
final class Eigenmodes {
    private final int[] free;
    private final double[] scales, eigenvalues;
    private final double[][] vectors;

    /** Takes the free parameters, numbered through all layers, their prior sigmas, and the curvature of χ² in them. */
    Eigenmodes(int[] free, double[] scales, double[][] curvature) {
        this.free = free;
        this.scales = scales;
        var scaled = new double[free.length][free.length];
        for (int a = 0; a < free.length; a++) {
            for (int b = 0; b <= a; b++) {
                scaled[a][b] = scaled[b][a] = curvature[a][b] * scales[a] * scales[b];
            }
        }
        if (free.length == 0) {
            eigenvalues = new double[0];
            vectors = scaled;
        } else {
            var modes = new SingularValueDecomposition(new Array2DRowRealMatrix(scaled, false));
            eigenvalues = modes.getSingularValues();
            vectors = modes.getVT().getData();
        }
    }

    /** Returns the errors of a layer's parameters; NaN for those that were not fitted. */
    double[] errors(int layer) {
        return IntStream.range(0, Placement.PARAMETERS)
                .map(k -> Arrays.binarySearch(free, Placement.PARAMETERS * layer + k))
                .mapToDouble(f -> f < 0 ? Double.NaN : scales[f] * Math.sqrt(variance(f)))
                .toArray();
    }

    private double variance(int f) {
        return IntStream.range(0, free.length)
                .filter(mode -> eigenvalues[mode] > 1)
                .mapToDouble(mode -> vectors[mode][f] * vectors[mode][f] / (1 + eigenvalues[mode]))
                .sum();
    }

    /** Tells whether tracks are blind to some move of one parameter of every layer, or of as much of it as is free. */
    boolean isUnseen(int parameter, IntToDoubleFunction ofLayer) {
        double[] move = IntStream.range(0, free.length)
                .mapToDouble(f -> free[f] % Placement.PARAMETERS == parameter
                        ? ofLayer.applyAsDouble(free[f] / Placement.PARAMETERS) / scales[f]
                        : 0)
                .toArray();
        RealVector whole = new ArrayRealVector(move);
        double unseen = IntStream.range(0, free.length)
                .filter(mode -> eigenvalues[mode] <= 1)
                .mapToDouble(mode -> Math.pow(whole.dotProduct(new ArrayRealVector(vectors[mode])), 2))
                .sum();
        return unseen > 0.9 * whole.dotProduct(whole);
    }
}
