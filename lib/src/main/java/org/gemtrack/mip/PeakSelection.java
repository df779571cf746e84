package org.gemtrack.mip;

import static org.gemtrack.mip.MipFit.require;

import org.gemtrack.mip.RangeFit.PeakShape;

/**
 * Decides which of a spectrum's peaks is that of single particles, or why none is. Its cuts are tuned, and
 * {@code SpoiledSpectraTest} has the kinds of spectrum that they must tell apart.
 */
final class PeakSelection {
    private static final String NOISE = "there is no MIP peak, only noise near the threshold",
            SATURATED = "saturation cuts off the peak";

    /** A peak is narrow if its spread is under this share of its mode, and near the threshold if within this factor of it. */
    private static final double NARROW = 0.22, NEAR = 1.5;

    /** Above the threshold, the 95th centile is 4.3 times as far as the median for an exponential, and over 10 for a Landau. */
    private static final double HEAVY_TAIL = 7;

    /** A second peak is this many times as high in energy as the first, and as dense as the valley between them. */
    private static final double APART = 1.4, RISE = 1.5, RISE_SIGMAS = 3.3;
    /** A further peak with a smaller share of the entries is not the MIP's. */
    private static final double BUMP = 0.005;

    /** A spectrum ends abruptly if its last bins have so many entries. Otherwise its empty tail is data too. */
    private static final int LAST_BINS = 2, ABRUPT = 6;

    /** The deficit, in sigmas, at which a Landau tail counts as missing. Less does if the peak touches the threshold. */
    private static final double MISSING = 4, MISSING_AT_THRESHOLD = 1.5;

    private final Spectrum spectrum;
    private final int lowestBin, lastBin, ceilingBin;
    private final double threshold;

    PeakSelection(Spectrum spectrum, double threshold) throws MipFit.Failure {
        require(spectrum.entries() >= RangeFit.FEWEST_ENTRIES, "too few entries");
        int[] bins = spectrum.bins();
        require(bins[bins.length - 1] - bins[0] > 4, "the peak is too narrow for a Landau");
        this.spectrum = spectrum;
        this.threshold = threshold > 0 ? threshold : Spectrum.edge(bins[0]);
        lowestBin = Spectrum.bin(this.threshold) + 1;
        lastBin = bins[bins.length - 1];
        // Saturated entries are in the last bin, or in two once their rounding is undone.
        ceilingBin = lastEntries() >= ABRUPT ? lastBin - 1 : lastBin + 64;
    }

    private long lastEntries() {
        return spectrum.between(lastBin + 1 - LAST_BINS, lastBin + 1).entries();
    }

    /** The densest peak is the MIP's, unless a further one is neither that of its pairs nor a bump without a tail. */
    RangeFit fit() throws MipFit.Failure {
        PeakShape densest = PeakFit.guess(spectrum.between(Integer.MIN_VALUE, ceilingBin));
        int valley = valley(Math.max(lowestBin, Spectrum.bin(densest.mode())));
        // Saturated signals make a bump far out in the tail, once they are divided by their gains or their paths.
        valley = spectrum.between(valley, ceilingBin).entries() < BUMP * spectrum.entries() ? ceilingBin : valley;
        RangeFit first;
        try {
            first = checked(new PeakFit(spectrum, lowestBin, ceilingBin).from(densest, lowestBin), valley, false);
        } catch (MipFit.Failure e) {
            if (valley < ceilingBin) {
                return afterNoise(valley, densest);
            }
            boolean noise = densest.mode() < NEAR * threshold && !hasHeavyTail() && !SATURATED.equals(e.getMessage());
            throw noise ? new MipFit.Failure(NOISE) : e;
        }
        try {
            // Saturation only gathers the tail, so its bump has no more entries than that.
            boolean explained = valley == ceilingBin
                    || spectrum.between(valley, ceilingBin).entries() < 2 * beyond(first, valley)
                    || isOfPairs(valley, first.curve);
            return explained || densest.mode() > NEAR * threshold ? first : afterNoise(valley, densest);
        } catch (MipFit.Failure e) {
            return first;
        }
    }

    private boolean isOfPairs(int valley, PeakShape first) throws MipFit.Failure {
        double second = PeakFit.guess(spectrum.between(valley, ceilingBin)).mode();
        return first.hasDoubles() && Math.abs(second / (2 * first.mode() + first.width()) - 1) < 0.12;
    }

    /** Noise is exponential only past its own peak. */
    private RangeFit afterNoise(int valley, PeakShape noise) throws MipFit.Failure {
        int falling = Math.min(valley, Math.max(lowestBin, Spectrum.bin(noise.mode() + 2 * noise.spread())));
        PeakShape guess = PeakFit.guess(spectrum.between(valley, ceilingBin));
        return checked(new PeakFit(spectrum, falling, ceilingBin).from(guess, valley), ceilingBin, true);
    }

    private RangeFit checked(RangeFit fit, int valley, boolean second) throws MipFit.Failure {
        PeakShape curve = fit.curve;
        require(curve.mode() > Spectrum.edge(fit.firstBin), "the threshold cuts off the peak");
        require(curve.mode() + curve.spread() < Spectrum.edge(ceilingBin), SATURATED);
        // Even a thin layer of gas is narrower, and a scintillator that gives one photoelectron.
        require(
                curve.width() < 0.35 * curve.mode() && curve.sigma() < 1.2 * curve.mode(),
                "the spectrum is too broad to have a MIP peak");
        // A broad Gaussian hides the tail, but a narrow peak without one is noise, a pulser or a pedestal.
        boolean doubtful = second || curve.mode() < NEAR * threshold;
        require(
                curve.spread() > NARROW * curve.mode() || !(curve.isGaussian() || (doubtful && lacksTail(fit, valley))),
                "the peak has no Landau tail");
        double error = fit.modeError();
        require(curve.mode() - 2 * error > threshold, "the threshold cuts off the peak");
        require(error < 0.1 * curve.mode(), "the peak's place is uncertain by over 10%");
        require(fit.misfit < 0.15, "the spectrum is not shaped like a Landau");
        return fit;
    }

    /** Counts the far tail, with any saturated entries, unless a further peak starts there. */
    private boolean lacksTail(RangeFit fit, int valley) {
        PeakShape curve = fit.curve;
        boolean alone = valley == ceilingBin;
        int near = Math.min(ceilingBin, Spectrum.bin(curve.mode() + 8 * curve.width() + 3 * curve.sigma()));
        int from = alone ? Math.min(ceilingBin, Spectrum.bin(Spectrum.edge(near) + 12 * curve.width())) : near;
        int to = alone ? Integer.MAX_VALUE : Math.max(from, valley);
        double seen = (double) spectrum.between(from, to).entries(), expected = beyond(fit, from) - beyond(fit, to);
        // Saturation may have moved the tail inwards, and a selection may have cut it off.
        boolean moved = alone && spectrum.between(near, to).entries() > 0.85 * beyond(fit, near);
        boolean cut = alone
                && lastEntries()
                        >= Math.max(ABRUPT, (beyond(fit, lastBin + 1 - LAST_BINS) - beyond(fit, lastBin + 1)) / 2);
        double needed = curve.mode() - curve.spread() < threshold ? MISSING_AT_THRESHOLD : MISSING;
        return !moved && !cut && 3 * seen < expected && PeakFit.sigmas(seen, expected) < -needed;
    }

    /** Returns the single particles from a bin on, far enough out for the Gaussian not to matter. */
    private static double beyond(RangeFit fit, int bin) {
        double x = (Spectrum.edge(bin) - fit.curve.mode()) / fit.curve.width() + Landau.MODE;
        return Double.isFinite(x) ? fit.model.singles * (1 - Landau.cumulative(x)) : 0;
    }

    private boolean hasHeavyTail() {
        double[] quantiles = spectrum.between(lowestBin, Integer.MAX_VALUE).quantiles(20);
        return quantiles[19] - quantiles[0] > HEAVY_TAIL * (quantiles[10] - quantiles[0]);
    }

    /** Returns the bottom of the valley before the clearest rise beyond a peak, or else the ceiling. */
    private int valley(int peakBin) {
        int valley = ceilingBin;
        double most = RISE_SIGMAS;
        for (int window : new int[] {4, 12}) {
            double least = Double.POSITIVE_INFINITY, leastWidth = 1;
            for (int bin = peakBin, bottom = bin; bin + window <= ceilingBin; bin += window / 4) {
                double count = 0, width = Spectrum.edge(bin + window) - Spectrum.edge(bin);
                for (int k = 0; k < window; k++) {
                    count += (double) spectrum.count(bin + k);
                }
                // One entry more keeps an empty window from being certain.
                double density = count / width, low = (least + 1) / leastWidth;
                double sigmas = (density - low) / Math.sqrt(density / width + low / leastWidth);
                if (density < least / leastWidth) {
                    least = count;
                    leastWidth = width;
                    bottom = bin + window / 2;
                } else if (sigmas > most
                        && density > RISE * low
                        && Spectrum.edge(bin + window / 2) > APART * Spectrum.edge(peakBin)) {
                    most = sigmas;
                    valley = bottom;
                }
            }
        }
        return valley;
    }
}
