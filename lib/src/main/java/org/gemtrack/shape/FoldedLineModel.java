package org.gemtrack.shape;

import java.util.Arrays;

/**
 * The paper's two line fits. Each sums vectors that lie along the line, after folding them to one side of a preferred
 * axis. Unfolded, the sum over pairs would depend on the order of the hits.
 */
final class FoldedLineModel extends LineModel {
    private final boolean overPairs;

    FoldedLineModel(Points points, boolean overPairs) {
        super(points);
        this.overPairs = overPairs;
    }

    @Override
    void aim(int[] hits, double[] weights, int count) {
        int preferred = widestAxis(hits, weights, count);
        Arrays.fill(direction, 0);
        for (int i = 0; i < count; i++) {
            if (overPairs) {
                for (int j = 0; j < i; j++) {
                    double side = Math.signum(offset(preferred, hits[i]) - offset(preferred, hits[j]));
                    add(hits[i], side * weights[i] * weights[j]);
                    add(hits[j], -side * weights[i] * weights[j]);
                }
            } else {
                add(hits[i], Math.signum(offset(preferred, hits[i])) * weights[i]);
            }
        }
    }

    /** The amplitudes are weighted, or the hits of another track could choose the axis. */
    private int widestAxis(int[] hits, double[] weights, int count) {
        int widest = 0;
        double greatest = 0;
        for (int a = 0; a < direction.length; a++) {
            double amplitude = 0;
            for (int k = 0; k < count; k++) {
                amplitude += weights[k] * Math.abs(offset(a, hits[k]));
            }
            if (amplitude > greatest) {
                greatest = amplitude;
                widest = a;
            }
        }
        return widest;
    }

    private void add(int hit, double weight) {
        for (int a = 0; a < direction.length; a++) {
            direction[a] += weight * offset(a, hit);
        }
    }

    private double offset(int axis, int hit) {
        return points.scaled(axis, hit) - moments.mean[axis];
    }
}
