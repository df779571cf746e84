package org.gemtrack.jobs.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Objects;
import org.gemtrack.calibration.ChannelValue;
import org.gemtrack.calibration.LayerCalibration;
import org.gemtrack.calibration.LayerSpectra;
import org.gemtrack.calibration.Peak;
import org.gemtrack.calibration.Tally;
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

    /** Returns a layer's spectrum, and that of its first channel with a value of its own. */
    public static List<SpectrumCurve> of(
            LayerSpectra<?> spectra, LayerCalibration<?> calibration, List<ChannelValue> channels, double threshold) {
        int layer = spectra.layer();
        var curves = new ArrayList<>(
                List.of(of(layer, "layer " + layer, calibration.pooled(), calibration.peak(), threshold)));
        channels.stream()
                .filter(row -> row.source() == ChannelValue.Level.CHANNEL)
                .findFirst()
                .ifPresent(row -> curves.add(of(
                        layer,
                        row.pad().show(layer),
                        Objects.requireNonNull(spectra.pads().get(row.pad())),
                        row.peak(),
                        threshold)));
        return curves.stream().filter(curve -> !curve.bins.isEmpty()).toList();
    }

    private static SpectrumCurve of(int layer, String name, Tally tally, Peak peak, double threshold) {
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
        Spectrum spectrum = tally.spectrum();
        double left = SHOWN * spectrum.entries();
        for (int bin : spectrum.bins()) {
            double low = Spectrum.edge(bin), width = Spectrum.edge(bin + 1) - low;
            if (left > 0 && !(low > 4 * peak.mpv())) {
                bins.add(new Bin(
                        low + width / 2, spectrum.count(bin) / width, curve.getOrDefault(bin, Double.NaN) / width));
            }
            left -= spectrum.count(bin);
        }
        return new SpectrumCurve(layer, name + (peak.isFitted() ? "" : " (no fit)"), bins);
    }
}
