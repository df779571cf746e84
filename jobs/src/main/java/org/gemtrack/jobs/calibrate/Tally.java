package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.Spectrum;

/** A spectrum, and the counts that go with it. Tallies add exactly, in any order. */
final class Tally implements Serializable {
    private static final long serialVersionUID = 1;

    /** Path factors are summed as whole numbers of steps, so many to a unit. */
    static final double PATH_STEPS = 1 << 16;

    /** Likewise the corrections that energies are divided by, more coarsely, since their squares are summed too. */
    static final double CORRECTION_STEPS = 1 << 10;

    final Spectrum spectrum = new Spectrum();

    /** The least energy that went into the spectrum, before any correction. */
    double least = Double.POSITIVE_INFINITY;

    long pathSteps;
    long correctionSteps, correctionSquares;

    /** Every hit of a channel, and those of them that are on no track. */
    long hits, strays;

    /** Whether its hits were left out, and whether that was because it was found to be hot. */
    boolean masked, hot;

    void mask(boolean asHot) {
        masked = true;
        hot = asHot;
    }

    /** Takes an energy before correction, the bin that it has afterwards, and that correction in steps. */
    void fill(int bin, double energy, long correction) {
        spectrum.add(bin, 1);
        least = energy < least ? energy : least;
        correctionSteps += correction;
        correctionSquares += correction * correction;
    }

    /**
     * Fits the spectrum from where it is complete, given a threshold on raw energies. The threshold is
     * corrected like the straighter tracks. The very straightest would not do: one stray track could lift it to the peak.
     */
    MipFit fit(double threshold) throws MipFit.Failure {
        double mean = (double) correctionSteps / spectrum.entries();
        double spread = Math.sqrt(Math.max(0, (double) correctionSquares / spectrum.entries() - mean * mean));
        double correction = Math.max(1, (mean - 2 * spread) / CORRECTION_STEPS);
        return MipFit.of(spectrum, Math.max(threshold, least) / correction);
    }

    Tally add(Tally other) {
        spectrum.add(other.spectrum);
        least = Math.min(least, other.least);
        pathSteps += other.pathSteps;
        correctionSteps += other.correctionSteps;
        correctionSquares += other.correctionSquares;
        hits += other.hits;
        strays += other.strays;
        masked |= other.masked;
        hot |= other.hot;
        return this;
    }
}
