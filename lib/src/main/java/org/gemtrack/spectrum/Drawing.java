package org.gemtrack.spectrum;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.Spectrum;
import org.jspecify.annotations.Nullable;

/**
 * A spectrum and its fit, in few enough numbers for a page to hold those of every channel.
 *
 * @param step the spectrum's bins in each of these
 * @param fitted the curve's entries in tenths; negative outside its range
 */
@SuppressWarnings("ArrayRecordComponent")
public record Drawing(int firstBin, int step, long[] counts, long[] fitted) implements Serializable {
    public static final Drawing NONE = new Drawing(0, 1, new long[0], new long[0]);

    /** The share of entries that is shown without a fit, and the MIP values with one. */
    private static final double SHOWN = 0.99, MIPS = 3.5;

    public static Drawing of(Spectrum spectrum, @Nullable MipFit fit, int mostBins) {
        int[] bins = spectrum.bins();
        if (bins.length == 0) {
            return NONE;
        }
        int first = bins[0], last = Spectrum.bin(Peak.quantile(spectrum, SHOWN));
        if (fit != null) {
            double mpv = fit.mpv().value();
            first = Math.max(first, Spectrum.bin(mpv / (2 * MIPS)));
            last = Math.min(bins[bins.length - 1], Spectrum.bin(MIPS * mpv));
        }
        int step = 1 + (last - first) / mostBins;
        var counts = new long[1 + (last - first) / step];
        var fitted = new long[fit == null ? 0 : counts.length];
        for (int k = 0; k < counts.length; k++) {
            int from = first + k * step;
            counts[k] = IntStream.range(from, from + step)
                    .mapToLong(spectrum::count)
                    .sum();
            if (fit != null) {
                double expected = IntStream.range(from, from + step)
                        .mapToDouble(fit::expected)
                        .sum();
                fitted[k] = Double.isNaN(expected) ? -1 : Math.round(10 * expected);
            }
        }
        return new Drawing(first, step, counts, fitted);
    }

    /** Returns the energy in the middle of each of its bins. */
    public double[] middles() {
        return IntStream.range(0, counts.length)
                .mapToDouble(k -> (edge(k) + edge(k + 1)) / 2)
                .toArray();
    }

    /** Returns the entries for each unit of energy, since the bins widen. */
    public double[] densities() {
        return IntStream.range(0, counts.length)
                .mapToDouble(k -> counts[k] / (edge(k + 1) - edge(k)))
                .toArray();
    }

    /** Returns the same of the fit; NaN outside its range. */
    public double[] fittedDensities() {
        return IntStream.range(0, fitted.length)
                .mapToDouble(k -> fitted[k] < 0 ? Double.NaN : fitted[k] / 10.0 / (edge(k + 1) - edge(k)))
                .toArray();
    }

    private double edge(int bin) {
        return Spectrum.edge(firstBin + bin * step);
    }
}
