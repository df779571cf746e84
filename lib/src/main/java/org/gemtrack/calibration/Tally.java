package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.stats.Vector2;
import org.jspecify.annotations.Nullable;

/** A spectrum, and the counts that go with it. Tallies add exactly, in any order. For one thread. */
public final class Tally implements Serializable {

    /** Path factors are summed as whole numbers of steps, so many to a unit. */
    private static final double PATH_STEPS = 1 << 16;

    /** Likewise the corrections that energies are divided by, more coarsely, since their squares are summed too. */
    private static final double CORRECTION_STEPS = 1 << 10, SQUARE_STEPS = CORRECTION_STEPS * CORRECTION_STEPS;

    private final Spectrum spectrum = new Spectrum();

    private double least = Double.POSITIVE_INFINITY;
    private long pathSteps, correctionSteps, correctionSquares, hits, strays, crossed, missed;

    /** The box around a channel's hits. */
    private double lowU = Double.POSITIVE_INFINITY, lowV = lowU, highU = -lowU, highV = -lowU;

    private boolean masked, hot;

    /**
     * What a tally holds, in plain units.
     *
     * @param least the least energy that went into the spectrum, before any correction
     * @param hits every hit of a channel
     * @param strays those of them that are on no track
     * @param place where a channel is on its layer, if that is known
     * @param crossed the tracks that crossed it, fitted without its layer
     * @param missed those of them that found no hit nearby
     * @param masked whether its hits were left out
     * @param hot whether that was because it was found to be hot
     */
    public record Contents(
            Spectrum spectrum,
            double least,
            double pathSum,
            double correctionSum,
            double correctionSquareSum,
            long hits,
            long strays,
            @Nullable Vector2 place,
            long crossed,
            long missed,
            boolean masked,
            boolean hot) {
        long onTracks() {
            return hits - strays;
        }
    }

    public Contents contents() {
        return new Contents(
                spectrum(),
                least,
                pathSteps / PATH_STEPS,
                correctionSteps / CORRECTION_STEPS,
                correctionSquares / SQUARE_STEPS,
                hits,
                strays,
                place(),
                crossed,
                missed,
                masked,
                hot);
    }

    /** Returns a tally that was stored. Steps are powers of two, so the sums come back as they were. */
    public static Tally of(Contents stored) {
        var tally = new Tally();
        tally.spectrum.add(stored.spectrum);
        tally.least = stored.least;
        tally.pathSteps = Math.round(stored.pathSum * PATH_STEPS);
        tally.correctionSteps = Math.round(stored.correctionSum * CORRECTION_STEPS);
        tally.correctionSquares = Math.round(stored.correctionSquareSum * SQUARE_STEPS);
        tally.hits = stored.hits;
        tally.strays = stored.strays;
        if (stored.place != null) {
            tally.locate(stored.place.u(), stored.place.v());
        }
        tally.crossed = stored.crossed;
        tally.missed = stored.missed;
        tally.masked = stored.masked;
        tally.hot = stored.hot;
        return tally;
    }

    /** Gives all but its place and its mask, as whole numbers. */
    void write(LongConsumer out) {
        int[] bins = spectrum.bins();
        for (long number :
                new long[] {hits, strays, crossed, missed, correctionSteps, correctionSquares, bins.length}) {
            out.accept(number);
        }
        for (int k = 0; k < bins.length; k++) {
            out.accept(k == 0 ? bins[0] : bins[k] - bins[k - 1]);
            out.accept(spectrum.count(bins[k]));
        }
        if (bins.length > 0) {
            out.accept(Double.doubleToLongBits(least));
        }
    }

    static Tally read(LongSupplier in) {
        var tally = new Tally();
        tally.hits = in.getAsLong();
        tally.strays = in.getAsLong();
        tally.crossed = in.getAsLong();
        tally.missed = in.getAsLong();
        tally.correctionSteps = in.getAsLong();
        tally.correctionSquares = in.getAsLong();
        long filled = in.getAsLong();
        for (int k = 0, bin = 0; k < filled; k++) {
            bin += (int) in.getAsLong();
            tally.spectrum.add(bin, in.getAsLong());
        }
        tally.least = filled > 0 ? Double.longBitsToDouble(in.getAsLong()) : tally.least;
        return tally;
    }

    /** Takes away a part that was added. The least energy and the place stay. */
    void remove(Tally part) {
        Arrays.stream(part.spectrum.bins()).forEach(bin -> spectrum.add(bin, -part.spectrum.count(bin)));
        correctionSteps -= part.correctionSteps;
        correctionSquares -= part.correctionSquares;
        hits -= part.hits;
        strays -= part.strays;
        crossed -= part.crossed;
        missed -= part.missed;
    }

    /** Returns this with its spectrum's energies multiplied. A bin's entries are shared between the two that it then covers, and a number from 0 to 1 says how that is rounded. */
    Tally times(double factor, double rounding) {
        Tally scaled = new Tally().add(this);
        double bins = Math.log(factor) / Math.log(Spectrum.edge(1)), upper = bins - Math.floor(bins), owed = rounding;
        for (int bin : spectrum.bins()) {
            owed += upper * spectrum.count(bin);
            long up = (long) owed;
            owed -= (double) up;
            scaled.spectrum.add(bin, -spectrum.count(bin));
            scaled.spectrum.add(bin + (int) Math.floor(bins), spectrum.count(bin) - up);
            scaled.spectrum.add(bin + (int) Math.floor(bins) + 1, up);
        }
        return scaled;
    }

    void count(boolean stray) {
        hits++;
        strays += stray ? 1 : 0;
    }

    void locate(double u, double v) {
        if (u < lowU || u > highU || v < lowV || v > highV) {
            lowU = Math.min(lowU, u);
            highU = Math.max(highU, u);
            lowV = Math.min(lowV, v);
            highV = Math.max(highV, v);
        }
    }

    @Nullable
    Vector2 place() {
        return lowU > highU ? null : new Vector2((lowU + highU) / 2, (lowV + highV) / 2);
    }

    void cross(long tracks, boolean withoutHit) {
        crossed += tracks;
        missed += withoutHit ? tracks : 0;
    }

    /** Takes an energy before correction, and what it is to be divided by. */
    void fill(double energy, double correction) {
        long steps = (long) (correction * CORRECTION_STEPS);
        correctionSteps += steps;
        correctionSquares += steps * steps;
        least = energy < least ? energy : least;
        spectrum.add(Spectrum.bin(energy / correction), 1);
    }

    /** Notes a pixel of a cluster, which shows the threshold better than the cluster's sum does. */
    void reach(double energy) {
        least = energy > 0 && energy < least ? energy : least;
    }

    void addPath(double pathFactor) {
        pathSteps += (long) (pathFactor * PATH_STEPS + 0.5);
    }

    void mask(boolean asHot) {
        masked = true;
        hot = asHot;
    }

    Tally add(Tally other) {
        spectrum.add(other.spectrum());
        least = Math.min(least, other.least);
        pathSteps += other.pathSteps;
        correctionSteps += other.correctionSteps;
        correctionSquares += other.correctionSquares;
        hits += other.hits;
        strays += other.strays;
        if (other.lowU <= other.highU) {
            locate(other.lowU, other.lowV);
            locate(other.highU, other.highV);
        }
        crossed += other.crossed;
        missed += other.missed;
        masked |= other.masked;
        hot |= other.hot;
        return this;
    }

    public Spectrum spectrum() {
        return spectrum;
    }

    /**
     * Fits the spectrum from where it is complete, given a threshold on raw energies. The threshold is
     * corrected like the straighter tracks. The very straightest would not do: one stray track could lift it to the peak.
     */
    MipFit fit(double threshold) throws MipFit.Failure {
        long entries = spectrum().entries();
        double mean = (double) correctionSteps / entries;
        double spread = Math.sqrt(Math.max(0, (double) correctionSquares / entries - mean * mean));
        double correction = Math.max(1, (mean - 2 * spread) / CORRECTION_STEPS);
        return MipFit.of(spectrum, threshold / correction);
    }
}
