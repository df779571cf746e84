package org.gemtrack.jobs.calibrate;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.jobs.calibrate.ChannelRow.Level;
import org.gemtrack.jobs.config.MipFitting;
import org.gemtrack.jobs.config.Settings;
import org.gemtrack.jobs.input.Pad;

/** Fits the spectra of one layer, and gives each channel the value of the finest that has enough entries. */
final class LayerCalibration {
    private final LayerSpectra spectra;
    private final MipFitting fitting;
    private final double threshold;
    private final double thickness;
    private final SortedMap<Integer, SortedMap<Pad, Tally>> chips = new TreeMap<>();
    private final Tally pooled;
    private final Peak ofLayer;

    LayerCalibration(LayerSpectra spectra, Settings settings) {
        this.spectra = spectra;
        fitting = settings.fitting();
        threshold = settings.filling().threshold();
        thickness = settings.layers().thickness(spectra.layer).orElse(Double.NaN);
        for (Pad pad : pads()) {
            chips.computeIfAbsent(pad.chip(), unused -> new TreeMap<>())
                    .put(pad, spectra.pads.getOrDefault(pad, new Tally()));
        }
        pooled = pool(spectra.pads.values());
        ofLayer = Peak.of(pooled, fitting.layerEntries(), threshold);
    }

    /** Returns the pads with hits, and those that the numbering says must exist. */
    private Set<Pad> pads() {
        var pads = new HashSet<>(spectra.pads.keySet());
        Set<Integer> chipNumbers = numbers(Pad::chip, fitting.chips()),
                channelNumbers = numbers(Pad::channel, fitting.channels());
        // If channels are numbered through the whole layer, few of the combinations exist.
        if (fitting.channels() > 0 || (long) chipNumbers.size() * channelNumbers.size() < 2L * pads.size()) {
            chipNumbers.forEach(chip -> channelNumbers.forEach(channel -> pads.add(new Pad(chip, channel))));
        }
        return pads;
    }

    private Set<Integer> numbers(ToIntFunction<Pad> part, int count) {
        Set<Integer> seen = spectra.pads.keySet().stream()
                .map(part::applyAsInt)
                .filter(number -> number != Pad.NONE)
                .collect(Collectors.toSet());
        return seen.isEmpty()
                ? Set.of(Pad.NONE)
                : count > 0 ? IntStream.range(0, count).boxed().collect(Collectors.toSet()) : seen;
    }

    List<ChannelRow> channels() {
        List<Tally> all =
                chips.values().stream().flatMap(pads -> pads.values().stream()).toList();
        long layerHits = median(all, tally -> tally.hits);
        var rows = new ArrayList<ChannelRow>();
        chips.forEach((chip, pads) -> {
            Peak ofChip = chip == Pad.NONE ? null : Peak.of(pool(pads.values()), fitting.chipEntries(), threshold);
            // A chip without a hit is judged against the layer.
            boolean silent = pads.values().stream().allMatch(tally -> tally.hits == 0);
            Collection<Tally> neighbours = silent ? all : pads.values();
            long usualHits = median(neighbours, tally -> tally.hits),
                    usualStrays = median(neighbours, tally -> tally.strays);
            pads.forEach((pad, tally) -> {
                Peak own = pad.channel() == Pad.NONE ? null : Peak.of(tally, fitting.channelEntries(), threshold);
                Health health = Health.of(tally, usualHits, usualStrays, layerHits);
                if (tally.masked) {
                    rows.add(row(pad, tally, Peak.failed(false, "masked"), Level.MASKED, health));
                } else if (own != null && own.enough()) {
                    rows.add(row(pad, tally, own, Level.CHANNEL, health));
                } else if (ofChip != null && ofChip.enough()) {
                    rows.add(row(pad, tally, ofChip, Level.CHIP, health));
                } else {
                    rows.add(row(pad, tally, ofLayer, Level.LAYER, health));
                }
            });
        });
        return rows;
    }

    private ChannelRow row(Pad pad, Tally tally, Peak peak, Level source, Health health) {
        return new ChannelRow(spectra.layer, pad, tally.spectrum.entries(), peak, source, health, thickness);
    }

    /** Returns the layer's spectrum, and that of its first channel with a value of its own. */
    List<SpectrumCurve> curves(List<ChannelRow> channels) {
        var curves = new ArrayList<>(
                List.of(SpectrumCurve.of(spectra.layer, "layer " + spectra.layer, pooled, ofLayer, threshold)));
        channels.stream()
                .filter(row -> row.source() == Level.CHANNEL)
                .findFirst()
                .ifPresent(row -> curves.add(SpectrumCurve.of(
                        spectra.layer,
                        row.pad().show(spectra.layer),
                        LayerSpectra.tally(spectra.pads, row.pad()),
                        row.peak(),
                        threshold)));
        return curves.stream().filter(curve -> !curve.bins().isEmpty()).toList();
    }

    List<AngleRow> angles() {
        var rows = new ArrayList<AngleRow>();
        new TreeMap<>(spectra.raw).forEach((bin, raw) -> {
            long entries = raw.spectrum.entries();
            rows.add(new AngleRow(
                    bin,
                    spectra.layer,
                    entries,
                    raw.pathSteps / Tally.PATH_STEPS / entries,
                    Peak.of(raw, fitting.layerEntries(), threshold),
                    Peak.of(LayerSpectra.tally(spectra.corrected, bin), fitting.layerEntries(), threshold)));
        });
        return rows;
    }

    private static Tally pool(Collection<Tally> tallies) {
        var sum = new Tally();
        tallies.stream().filter(tally -> !tally.masked).forEach(sum::add);
        return sum;
    }

    private static long median(Collection<Tally> tallies, ToLongFunction<Tally> count) {
        return tallies.stream()
                .mapToLong(count)
                .sorted()
                .skip(tallies.size() / 2)
                .findFirst()
                .orElse(0);
    }
}
