package org.gemtrack.calibration;

import java.io.Serializable;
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
import org.gemtrack.calibration.ChannelValue.Level;

/**
 * Fits the spectra of one layer, and gives each channel the value of the finest that has enough entries.
 *
 * @param <R> what names a run
 */
public final class LayerCalibration<R extends Comparable<R> & Serializable> {
    /**
     * The entries that a fit needs at each level, and the channels that exist.
     *
     * @param chips the chips in a layer; zero if not known
     * @param channels the channels in a chip; zero if not known
     */
    public record Rules(int channelEntries, int chipEntries, int layerEntries, int chips, int channels)
            implements Serializable {}

    private final LayerSpectra<R> spectra;
    private final Rules rules;
    private final double threshold;
    private final double thickness;
    private final SortedMap<Integer, SortedMap<Pad, Tally>> chips = new TreeMap<>();
    private final Tally pooled;
    private final Peak ofLayer;

    /** Takes the threshold on raw energies, or zero for the least seen, and the layer's thickness, or NaN. */
    public LayerCalibration(LayerSpectra<R> spectra, Rules rules, double threshold, double thickness) {
        this.spectra = spectra;
        this.rules = rules;
        this.threshold = threshold;
        this.thickness = thickness;
        for (Pad pad : pads()) {
            chips.computeIfAbsent(pad.chip(), unused -> new TreeMap<>())
                    .put(pad, spectra.pads().getOrDefault(pad, new Tally()));
        }
        pooled = pool(spectra.pads().values());
        ofLayer = Peak.of(pooled, rules.layerEntries(), threshold);
    }

    /** Returns the pads with hits, and those that the numbering says must exist. */
    private Set<Pad> pads() {
        var pads = new HashSet<>(spectra.pads().keySet());
        Set<Integer> chipNumbers = numbers(Pad::chip, rules.chips()),
                channelNumbers = numbers(Pad::channel, rules.channels());
        // If channels are numbered through the whole layer, few of the combinations exist.
        if (rules.channels() > 0 || (long) chipNumbers.size() * channelNumbers.size() < 2L * pads.size()) {
            chipNumbers.forEach(chip -> channelNumbers.forEach(channel -> pads.add(new Pad(chip, channel))));
        }
        return pads;
    }

    private Set<Integer> numbers(ToIntFunction<Pad> part, int count) {
        Set<Integer> seen = spectra.pads().keySet().stream()
                .map(part::applyAsInt)
                .filter(number -> number != Pad.NONE)
                .collect(Collectors.toSet());
        return seen.isEmpty()
                ? Set.of(Pad.NONE)
                : count > 0 ? IntStream.range(0, count).boxed().collect(Collectors.toSet()) : seen;
    }

    public List<ChannelValue> channels() {
        List<Tally> all =
                chips.values().stream().flatMap(pads -> pads.values().stream()).toList();
        long layerHits = median(all, Tally.Contents::hits);
        var rows = new ArrayList<ChannelValue>();
        chips.forEach((chip, pads) -> {
            Peak ofChip = chip == Pad.NONE ? null : Peak.of(pool(pads.values()), rules.chipEntries(), threshold);
            // A chip without a hit is judged against the layer.
            boolean silent =
                    pads.values().stream().allMatch(tally -> tally.contents().hits() == 0);
            Collection<Tally> neighbours = silent ? all : pads.values();
            long usualHits = median(neighbours, Tally.Contents::hits),
                    usualStrays = median(neighbours, Tally.Contents::strays);
            pads.forEach((pad, tally) -> {
                Peak own = pad.channel() == Pad.NONE ? null : Peak.of(tally, rules.channelEntries(), threshold);
                Health health = Health.of(tally.contents(), usualHits, usualStrays, layerHits);
                if (tally.contents().masked()) {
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

    private ChannelValue row(Pad pad, Tally tally, Peak peak, Level source, Health health) {
        return new ChannelValue(spectra.layer(), pad, tally.spectrum().entries(), peak, source, health, thickness);
    }

    /** Returns the sum of the channels that are not masked. */
    public Tally pooled() {
        return pooled;
    }

    /** Returns the fit of that sum. */
    public Peak peak() {
        return ofLayer;
    }

    public List<AnglePeaks<R>> angles() {
        var rows = new ArrayList<AnglePeaks<R>>();
        new TreeMap<>(spectra.raw()).forEach((bin, raw) -> {
            long entries = raw.spectrum().entries();
            rows.add(new AnglePeaks<>(
                    bin,
                    spectra.layer(),
                    entries,
                    raw.contents().pathSum() / entries,
                    Peak.of(raw, rules.layerEntries(), threshold),
                    Peak.of(LayerSpectra.tally(spectra.corrected(), bin), rules.layerEntries(), threshold)));
        });
        return rows;
    }

    private static Tally pool(Collection<Tally> tallies) {
        var sum = new Tally();
        tallies.stream().filter(tally -> !tally.contents().masked()).forEach(sum::add);
        return sum;
    }

    private static long median(Collection<Tally> tallies, ToLongFunction<Tally.Contents> count) {
        return tallies.stream()
                .map(Tally::contents)
                .mapToLong(count)
                .sorted()
                .skip(tallies.size() / 2)
                .findFirst()
                .orElse(0);
    }
}
