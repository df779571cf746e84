package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import org.gemtrack.mip.MipFit;
import org.gemtrack.mip.Spectrum;

/**
 * A spectrum as it is drawn, with the curve that was fitted to it.
 *
 * @param bins up to well into its tail
 */
public record SpectrumCurve(int layer, String name, List<Bin> bins) implements Serializable {
    private static final double SHOWN = 0.99;

    /** The middle of a bin, and its entries and the curve's in a unit of energy. The curve is NaN outside its range. */
    public record Bin(double energy, double entries, double fitted) implements Serializable {}

    static SpectrumCurve of(int layer, String name, Tally tally, Peak peak, double threshold) {
        var curve = new HashMap<Integer, Double>();
        try {
            if (peak.isFitted()) {
                MipFit fit = tally.fit(threshold);
                Arrays.stream(fit.bins()).forEach(bin -> curve.put(bin, fit.expected(bin)));
            }
        } catch (MipFit.Failure e) {
            throw new IllegalStateException("a spectrum was fitted once and not again", e);
        }
        var bins = new ArrayList<Bin>();
        double left = SHOWN * tally.spectrum.entries();
        for (int bin : tally.spectrum.bins()) {
            double low = Spectrum.edge(bin), width = Spectrum.edge(bin + 1) - low;
            if (left > 0 && !(low > 4 * peak.mpv())) {
                bins.add(new Bin(
                        low + width / 2,
                        tally.spectrum.count(bin) / width,
                        curve.getOrDefault(bin, Double.NaN) / width));
            }
            left -= tally.spectrum.count(bin);
        }
        return new SpectrumCurve(layer, name + (peak.isFitted() ? "" : " (no fit)"), bins);
    }
}
