package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.gemtrack.calibration.ChannelValue.Level;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.mip.MipFit;
import org.gemtrack.monitor.EfficiencyCounts;
import org.gemtrack.spectrum.Drawing;
import org.gemtrack.spectrum.Peak;

/**
 * Fits the spectra of one layer, and gives each usable channel the value of the finest that has enough entries.
 */
public final class LayerCalibration {
    /** From so many entries on, a spectrum's least energy shows its own threshold. With fewer, its chip's or its layer's does. */
    private static final int SHOWS_THRESHOLD = 1000;

    private static final int CHANNEL_BINS = 44, LAYER_BINS = 160;

    /**
     * The entries that a fit needs at each level, and the channels that exist.
     *
     * @param chips the chips in a layer; zero if not known
     * @param channels the channels in a chip; zero if not known
     */
    public record Rules(int channelEntries, int chipEntries, int layerEntries, int chips, int channels)
            implements Serializable {}

    private record Fit(Peak peak, Drawing drawing) {}

    private final LayerSpectra spectra;
    private final Rules rules;
    private final double threshold, rise;
    private final double thickness;
    private final SortedMap<Pad, Health> health;
    private final Tally layer;
    private final Fit ofLayer;

    /** Takes the threshold on raw energies, or zero for the least seen, and the layer's thickness, or NaN. */
    public LayerCalibration(LayerSpectra spectra, Rules rules, double threshold, double thickness) {
        this(spectra, rules, threshold, thickness, 1);
    }

    /** Takes also the factor by which the channels' thresholds have risen, where runs were brought to one gain. */
    LayerCalibration(LayerSpectra spectra, Rules rules, double threshold, double thickness, double rise) {
        this.rise = rise;
        this.spectra = spectra;
        this.rules = rules;
        this.threshold = threshold;
        this.thickness = thickness;
        health = new ChannelHealth(spectra, rules).health();
        layer = pool(health.keySet());
        ofLayer = fit(layer, rules.layerEntries(), layer, LAYER_BINS);
    }

    private Fit fit(Tally tally, int fewestEntries, Tally pool, int bins) {
        Tally showing = tally.spectrum().entries() >= SHOWS_THRESHOLD
                ? tally
                : pool.spectrum().entries() >= SHOWS_THRESHOLD ? pool : layer;
        var fits = new ArrayList<MipFit>(1);
        Peak peak = peak(tally, fewestEntries, rise * threshold(showing), fits::add);
        return new Fit(peak, Drawing.of(tally.spectrum(), fits.isEmpty() ? null : fits.get(0), bins));
    }

    public List<ChannelValue> channels() {
        double layerSpread = spread(health.keySet(), ofLayer.peak);
        var rows = new ArrayList<ChannelValue>();
        health.keySet().stream()
                .collect(Collectors.groupingBy(Pad::chip, TreeMap::new, Collectors.toList()))
                .forEach((chip, pads) -> {
                    Tally pooled = pool(pads);
                    Fit ofChip = fit(
                            pooled, chip == Pad.NONE ? Integer.MAX_VALUE : rules.chipEntries(), pooled, CHANNEL_BINS);
                    double own = spread(pads, ofChip.peak), chipSpread = Double.isNaN(own) ? layerSpread : own;
                    for (Pad pad : pads) {
                        Health state = health.getOrDefault(pad, Health.OK);
                        boolean whole = pad.channel() == Pad.NONE;
                        Fit fit = fit(
                                tally(pad),
                                whole || !state.isUsable() ? Integer.MAX_VALUE : rules.channelEntries(),
                                pooled,
                                CHANNEL_BINS);
                        if (!state.isUsable()) {
                            rows.add(row(pad, Peak.failed(false, "masked"), Level.MASKED, fit.drawing));
                        } else if (fit.peak.enough() && !isVague(fit.peak, ofChip.peak, ofLayer.peak)) {
                            rows.add(row(pad, fit.peak, Level.CHANNEL, fit.drawing));
                        } else if (ofChip.peak.enough() && !isVague(ofChip.peak, ofLayer.peak)) {
                            rows.add(row(
                                    pad,
                                    ofChip.peak.blurred(whole ? 0 : chipSpread),
                                    Level.CHIP,
                                    whole ? ofChip.drawing : fit.drawing));
                        } else {
                            boolean alone = whole && chip == Pad.NONE;
                            rows.add(row(
                                    pad,
                                    ofLayer.peak.blurred(alone ? 0 : layerSpread),
                                    Level.LAYER,
                                    alone ? ofLayer.drawing : fit.drawing));
                        }
                    }
                });
        return rows;
    }

    /** Tells whether a fit failed only for want of entries, so that the value of a larger pool can stand in. */
    private static boolean isVague(Peak own, Peak... pools) {
        return own.isUncertain() && Stream.of(pools).anyMatch(Peak::isFitted);
    }

    private ChannelValue row(Pad pad, Peak peak, Level source, Drawing drawing) {
        Tally tally = tally(pad);
        long entries = tally.spectrum().entries();
        Health state = health.getOrDefault(pad, Health.OK);
        return new ChannelValue(spectra.layer(), pad, tally.place(), entries, peak, source, state, thickness, drawing);
    }

    /** Returns the sum of the usable channels, with its fit. */
    public Drawing drawing() {
        return ofLayer.drawing;
    }

    public List<AnglePeaks> angles() {
        var rows = new ArrayList<AnglePeaks>();
        new TreeMap<>(spectra.raw()).forEach((bin, raw) -> {
            long entries = raw.spectrum().entries();
            Peak corrected = peak(LayerSpectra.tally(spectra.corrected(), bin));
            double path = raw.contents().pathSum() / entries;
            rows.add(new AnglePeaks(bin, spectra.layer(), entries, path, peak(raw), corrected));
        });
        return rows.stream()
                .collect(Collectors.groupingBy(row -> row.bin().run(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(run -> run.stream().map(row -> row.among(run)))
                .toList();
    }

    private Peak peak(Tally tally) {
        return peak(tally, rules.layerEntries(), threshold(tally), unused -> {});
    }

    private double threshold(Tally showing) {
        return Math.max(threshold, showing.contents().least());
    }

    private Peak peak(Tally tally, int fewestEntries, double from, Consumer<MipFit> keeper) {
        Optional<Signals.Fault> fault = spectra.signals().fault().filter(Signals.Fault::spoilsPeak);
        return fault.map(it -> Peak.failed(false, it.reason()))
                .orElseGet(() -> Peak.of(tally.spectrum(), fewestEntries, () -> tally.fit(from), keeper));
    }

    /** Returns each run's tests that may have been of a dead channel, given those that are dead only in some. */
    Map<Key, EfficiencyCounts> testsOfDead(List<RunValue> runs) {
        List<Pad> dead = health.keySet().stream()
                .filter(pad -> health.get(pad) == Health.DEAD)
                .toList();
        Map<Key, Set<Pad>> atTimes = runs.stream().collect(Collectors.toMap(RunValue::run, RunValue::dead));
        var tests = new HashMap<Key, EfficiencyCounts>();
        spectra.crossings()
                .forEach((run, map) -> tests.put(
                        run,
                        map.counted()
                                .near(Stream.concat(dead.stream(), atTimes.getOrDefault(run, Set.of()).stream())
                                        .flatMap(pad ->
                                                Stream.ofNullable(tally(pad).place()))
                                        .toList())));
        return tests;
    }

    private Tally tally(Pad pad) {
        Tally tally = spectra.pads().get(pad);
        return tally == null ? new Tally() : tally;
    }

    private Stream<Tally> usable(Collection<Pad> pads) {
        return pads.stream()
                .filter(pad -> health.getOrDefault(pad, Health.OK).isUsable())
                .map(this::tally);
    }

    private Tally pool(Collection<Pad> pads) {
        var sum = new Tally();
        usable(pads).forEach(sum::add);
        return sum;
    }

    private double spread(Collection<Pad> pads, Peak sum) {
        return sum.isFitted()
                ? GainSpread.among(usable(pads).map(Tally::spectrum).toList(), sum)
                : Double.NaN;
    }
}
