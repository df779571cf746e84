package org.gemtrack.calibration;

import java.util.Collection;
import org.gemtrack.mip.Spectrum;
import org.gemtrack.spectrum.Peak;

/**
 * Measures how gains differ among channels, which may each have too few entries for a fit. It compares the scatter of
 * the channels' mean energies with that of the entries within a channel, as an analysis of variance does.
 */
final class GainSpread {
    /** Energies are held within this many spreads of the peak, so that the Landau's tail does not decide a mean. */
    private static final double CORE = 1.5;

    /** From this many entries on, a channel's gain outweighs its statistics, and channels weigh the same. */
    private static final double PLENTY = 30;

    private GainSpread() {}

    /** Returns how far one more channel's gain lies from the peak of their sum, as a share of it. NaN if they are too few. */
    static double among(Collection<Spectrum> channels, Peak sum) {
        double reach = CORE * Math.hypot(1.5 * sum.width(), sum.noise());
        int low = Spectrum.bin(Math.max(sum.mpv() - reach, sum.mpv() / 3)), high = Spectrum.bin(sum.mpv() + reach);
        double entries = 0, entrySquares = 0, inside = 0, within = 0, lit = 0;
        double weights = 0, weightSquares = 0, means = 0, meanSquares = 0, inverses = 0;
        for (Spectrum spectrum : channels) {
            double n = (double) spectrum.entries(), total = 0, squares = 0, weight = Math.min(n, PLENTY);
            for (int bin : spectrum.bins()) {
                double held = Math.log(Spectrum.edge(Math.max(low, Math.min(high, bin)) - low));
                total += held * spectrum.count(bin);
                squares += held * held * spectrum.count(bin);
                inside += spectrum.count(bin) * (bin < low || bin > high ? 0 : bin == low || bin == high ? 0.5 : 1);
            }
            if (n > 0) {
                lit++;
                entries += n;
                entrySquares += n * n;
                within += squares - total * total / n;
                weights += weight;
                weightSquares += weight * weight;
                means += weight * total / n;
                meanSquares += weight * total * total / (n * n);
                inverses += weight / n;
            }
        }
        double effective = weights * weights / weightSquares;
        double scatter = (meanSquares - means * means / weights) / (weights - weightSquares / weights);
        double chance = within / (entries - lit) * inverses / weights;
        // The estimate's own error is added, and Student's t widens it where channels are few.
        double variance =
                (Math.max(0, scatter - chance) + chance * Math.sqrt(2 / effective)) * (effective - 1) / (effective - 3);
        // Only the entries inside the core move with the gain.
        return effective < 4
                ? Double.NaN
                : Math.sqrt(variance * (1 + entrySquares / (entries * entries))) * entries / inside;
    }
}
