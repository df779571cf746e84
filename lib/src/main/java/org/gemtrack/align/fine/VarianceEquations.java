package org.gemtrack.align.fine;

import org.gemtrack.detector.Detector;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.trackfit.TrackDerivatives;

/**
 * The tracks' likelihood as a function of each layer's variances: its two resolutions and its scattering, squared. Each
 * adds a aᵀ to the measurements' covariance, for each of its vectors a. The covariance is thus linear in them, and the
 * minimum of this function is one step of Fisher's scoring.
 */
final class VarianceEquations {
    /** The places of a layer's variances, after those of its two axes. */
    static final int SCATTERING = 2, EACH = 3;

    final NormalEquations sums;

    private final int slots;

    /** By vector: its variance, its first measurement that is not zero, the vector itself, and W times it. */
    private final int[] owners, firsts;

    private final double[][] vectors, weighted;
    private int count;

    VarianceEquations(Detector detector) {
        slots = detector.size();
        sums = NormalEquations.zero(EACH * slots);
        owners = new int[4 * slots];
        firsts = new int[owners.length];
        vectors = new double[owners.length][2 * slots];
        weighted = new double[owners.length][2 * slots];
    }

    /** Takes a track's weight, and how many times the scattering that is being fitted it has. */
    void add(TrackDerivatives fit, double weight, double softness) {
        listVectors(fit, softness);
        for (int k = 0; k < count; k++) {
            double pull = product(k, fit.weighted, fit.size());
            sums.gradient()[owners[k]] -= weight * pull * pull / 2;
            for (int i = 0; i < fit.size(); i++) {
                weighted[k][i] = product(k, fit.weights[i], fit.size());
            }
            // Only the lower triangle is summed, so two vectors of one variance count twice.
            for (int l = 0; l <= k; l++) {
                double overlap = product(k, weighted[l], fit.size());
                sums.curvature()[owners[k]][owners[l]] +=
                        weight * overlap * overlap * (l != k && owners[l] == owners[k] ? 1 : 0.5);
            }
        }
    }

    private double product(int vector, double[] values, int size) {
        if (owners[vector] % EACH != SCATTERING) {
            return values[firsts[vector]];
        }
        double sum = 0;
        for (int i = firsts[vector]; i < size; i++) {
            sum += vectors[vector][i] * values[i];
        }
        return sum;
    }

    /** Lists them in the order of their variances. A resolution's is one measurement, and a kink's is all that follow it. */
    private void listVectors(TrackDerivatives fit, double softness) {
        count = 0;
        for (int stop = 0, next = 0; stop < fit.stops(); stop++) {
            int slot = fit.slotAt(stop);
            for (; next < fit.size() && fit.slot(next) == slot; next++) {
                owners[count] = EACH * slot + fit.axis(next);
                firsts[count++] = next;
            }
            for (int kink = 0; kink < 2 && slot < slots && fit.hasKink(stop); kink++) {
                fit.byKink(stop, kink, softness, vectors[count]);
                owners[count] = EACH * slot + SCATTERING;
                firsts[count++] = next;
            }
        }
    }
}
