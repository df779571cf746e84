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
 * The independent ways in which all layers can move together, each counted in what is expected of it. Tracks see some
 * of them better than that, and the errors come from those. The others are a convention.
 */
final class Eigenmodes {
    private final int[] free;
    private final double[] scales, strengths;
    private final double[][] vectors;

    /** Takes the free parameters, numbered through all layers, their expected sizes, and the curvature of χ² in them. */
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
            strengths = new double[0];
            vectors = scaled;
        } else {
            var modes = new SingularValueDecomposition(new Array2DRowRealMatrix(scaled, false));
            strengths = modes.getSingularValues();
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
                .filter(mode -> strengths[mode] > 1)
                .mapToDouble(mode -> vectors[mode][f] * vectors[mode][f] / (1 + strengths[mode]))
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
                .filter(mode -> strengths[mode] <= 1)
                .mapToDouble(mode -> Math.pow(whole.dotProduct(new ArrayRealVector(vectors[mode])), 2))
                .sum();
        return unseen > 0.9 * whole.dotProduct(whole);
    }
}
