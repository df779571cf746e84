package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import org.gemtrack.mip.Spectrum;

/** A spectrum, and the counts that go with it. Tallies add exactly, in any order. */
final class Tally implements Serializable {
    private static final long serialVersionUID = 1;

    /** Path factors are summed as whole numbers of steps, so many to a unit. */
    static final double PATH_STEPS = 1 << 16;

    final Spectrum spectrum = new Spectrum();

    /** The least energy that went into the spectrum, before any correction. */
    double least = Double.POSITIVE_INFINITY;

    long pathSteps;

    /** Every hit of a channel, and those of them that are on no track. */
    long hits, strays;

    boolean masked;

    void fill(int bin, double energy) {
        spectrum.add(bin, 1);
        least = energy < least ? energy : least;
    }

    Tally add(Tally other) {
        spectrum.add(other.spectrum);
        least = Math.min(least, other.least);
        pathSteps += other.pathSteps;
        hits += other.hits;
        strays += other.strays;
        masked |= other.masked;
        return this;
    }
}
