package org.gemtrack.align.fine;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.stats.NormalEquations;
import org.gemtrack.trackfit.TrackDerivatives;

/**
 * The tracks' likelihood as a function of each layer's variances: its two resolutions and its scattering, squared. Each
 * adds a aᵀ to the measurements' covariance, for each of its vectors a. The covariance is thus linear in them, and the
 * minimum of this function is one step of Fisher's scoring.
 */
final class VarianceEquations implements Iteration.Sums<VarianceEquations> {
    /** The places of a layer's variances, after those of its two axes. */
    static final int SCATTERING = 2, EACH = 3;

    /** As a function of steps from the variances that the tracks were fitted with. Only the lower triangle is filled. */
    private final NormalEquations sums;

    private final int slots;
    private final double softness;

    /** Those variances, and how a track's softness changes the score of each. */
    private final double[] current, bySoftness;

    /** The sums over all tracks of that, and of the weight of the softness's prior. */
    private final double[] byAll;

    private double priors;

    /** By vector: its variance, its first measurement that is not zero, the vector itself, and W times it. */
    private final int[] owners, firsts;

    private final double[][] vectors, weighted;
    private int count;

    /** Takes how many times the detector's scattering the usual track has, which is what is fitted. */
    VarianceEquations(Detector detector, double softness) {
        this.softness = softness;
        current = detector.sensors().stream()
                .flatMapToDouble(sensor -> DoubleStream.of(
                        sensor.resolution().u(), sensor.resolution().v(), softness * sensor.scattering()))
                .map(width -> width * width)
                .toArray();
        bySoftness = new double[current.length];
        byAll = new double[current.length];
        slots = detector.size();
        sums = NormalEquations.zero(EACH * slots);
        owners = new int[4 * slots];
        firsts = new int[owners.length];
        vectors = new double[owners.length][2 * slots];
        weighted = new double[owners.length][2 * slots];
    }

    @Override
    public void add(TrackDerivatives fit, WeightedTrack track) {
        listVectors(fit, track.softness() / softness);
        Arrays.fill(bySoftness, 0);
        for (int k = 0; k < count; k++) {
            for (int i = 0; i < fit.size(); i++) {
                weighted[k][i] = product(k, fit.weights[i], fit.size());
            }
            double pull = product(k, fit.weighted, fit.size());
            sums.gradient()[owners[k]] -= track.inErrors() * (pull * pull - product(k, weighted[k], fit.size())) / 2;
            for (int l = 0; l <= k; l++) {
                double overlap = product(k, weighted[l], fit.size());
                // Two vectors of one variance meet on both sides of the diagonal.
                couple(
                        owners[k],
                        owners[l],
                        overlap * overlap * (l != k && owners[l] == owners[k] ? 1 : 0.5),
                        track.inErrors());
            }
        }
        if (track.beam().spread() > 0) {
            fitSoftnessAway(track);
        }
    }

    private void couple(int one, int other, double information, double weight) {
        sums.curvature()[one][other] += weight * information;
        bySoftness[one] += other % EACH == SCATTERING ? information * current[other] : 0;
        bySoftness[other] += one != other && one % EACH == SCATTERING ? information * current[one] : 0;
    }

    /**
     * A track's softness was judged by the same residuals. If that counted as known, whatever values the layers have now
     * would seem to be confirmed, such as a poor resolution of an outer layer in place of its neighbour's kinks.
     */
    private void fitSoftnessAway(WeightedTrack track) {
        subtract(bySoftness, Math.pow(2 * track.beam().spread(), -2), track.inErrors());
        Arrays.setAll(byAll, k -> byAll[k] + track.inErrors() * bySoftness[k]);
        priors += track.inErrors() * Math.pow(2 * track.beam().spread(), -2);
    }

    /** Takes away some multiple of the information that a softness absorbs, given what its prior says of it. */
    private void subtract(double[] coupling, double prior, double multiple) {
        double information = prior;
        for (int k = SCATTERING; k < current.length; k += EACH) {
            information += coupling[k] * current[k];
        }
        for (int k = 0; k < current.length && information > 0; k++) {
            for (int l = 0; l <= k; l++) {
                sums.curvature()[k][l] -= multiple * coupling[k] * coupling[l] / information;
            }
        }
    }

    @Override
    public VarianceEquations add(VarianceEquations other) {
        sums.add(other.sums);
        Arrays.setAll(byAll, k -> byAll[k] + other.byAll[k]);
        priors += other.priors;
        return this;
    }

    /** Returns the function of the variances themselves. */
    NormalEquations result() {
        // The beam's fit has settled the tracks' mean softness, so that much of it does count as known.
        subtract(byAll, priors, -1);
        return sums.mirrored()
                .about(Arrays.stream(current).map(variance -> -variance).toArray());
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
