package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.gemtrack.detector.ChannelMask;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Pad;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.stats.Vector2;
import org.gemtrack.survey.PadMap;

/**
 * Every spectrum of one layer.
 */
public final class LayerSpectra implements Serializable {

    private final SensorId layer;
    private final Map<Pad, Tally> pads = new HashMap<>();
    private final Map<AngleBin, Tally> raw = new HashMap<>();
    private final Map<AngleBin, Tally> corrected = new HashMap<>();

    private final SortedMap<Key, PackedTallies> runs = new TreeMap<>();
    private final Map<Key, CrossingMap> crossings = new HashMap<>();

    private final Signals signals = new Signals();

    public LayerSpectra(SensorId layer) {
        this.layer = layer;
    }

    public SensorId layer() {
        return layer;
    }

    /** Returns the channels' tallies, which are corrected, and pooled over runs. */
    public Map<Pad, Tally> pads() {
        return pads;
    }

    public Map<AngleBin, Tally> raw() {
        return raw;
    }

    public Map<AngleBin, Tally> corrected() {
        return corrected;
    }

    public Signals signals() {
        return signals;
    }

    Map<Key, CrossingMap> crossings() {
        return crossings;
    }

    /** Adds the channels' tallies of some events of a run. */
    void add(Key run, Map<Pad, Tally> tallies) {
        tallies.forEach((pad, tally) -> tally(pads, pad).add(tally));
        addShare(run, tallies);
    }

    /** Notes that some tallies, which the pooled ones hold too, are a run's. */
    public void addShare(Key run, Map<Pad, Tally> tallies) {
        if (!run.equals(Key.NONE) && !tallies.isEmpty()) {
            runs.computeIfAbsent(run, unused -> new PackedTallies()).add(tallies);
        }
    }

    /** Returns the runs whose shares of the channels' tallies are known. */
    public Set<Key> runs() {
        return runs.keySet();
    }

    public SortedMap<Pad, Tally> share(Key run) {
        return runs.getOrDefault(run, new PackedTallies()).unpacked();
    }

    /** Takes a run's events out again. Returns false if it has entries, but its share is not known. */
    public boolean remove(Key run) {
        if (!runs.containsKey(run)
                && raw.keySet().stream().anyMatch(bin -> bin.run().equals(run))) {
            return false;
        }
        share(run).forEach((pad, tally) -> tally(pads, pad).remove(tally));
        runs.remove(run);
        Stream.of(raw, corrected)
                .forEach(bins -> bins.keySet().removeIf(bin -> bin.run().equals(run)));
        return true;
    }
    /** Once all hits are in: marks the masked channels, places those without hits, and credits each with the tracks that crossed it. */
    public void finish(Detector detector, PadMap map, LayerCalibration.Rules rules) {
        // A masked channel counts in the numbering that tells which others exist, and those may be masked in turn.
        mark(detector.mask(layer), rules);
        if (detector.isPlanar() && detector.slot(layer) >= 0) {
            locate(map, detector.sensor(detector.slot(layer)), rules);
            mark(detector.mask(layer), rules);
        }
    }

    /** Marks the masked channels, but invents none that the layer's numbering rules out. */
    public void mark(ChannelMask mask, LayerCalibration.Rules rules) {
        var numbering = new Numbering();
        pads.keySet().forEach(pad -> numbering.add(layer.number(), pad));
        Stream.concat(mask.hot().stream().filter(channel -> Pad.isChannel(channel.id())), mask.named().stream())
                .map(channel -> Pad.of(channel.id()))
                .filter(pad -> numbering.fault(layer.number(), pad, rules, true).isEmpty())
                .forEach(pad -> tally(pads, pad).mask(!mask.isNamed(pad.id())));
    }

    private void locate(PadMap map, Sensor sensor, LayerCalibration.Rules rules) {
        var known = new HashMap<Pad, Vector2>();
        pads.forEach((pad, tally) -> Optional.ofNullable(tally.place()).ifPresent(place -> known.put(pad, place)));
        Set<Pad> numbered = ChannelHealth.pads(pads.keySet(), rules);
        DoubleSummaryStatistics
                us = known.values().stream().mapToDouble(Vector2::u).summaryStatistics(),
                vs = known.values().stream().mapToDouble(Vector2::v).summaryStatistics();
        var places = new HashMap<Pad, Vector2>();
        map.places(sensor, known).forEach((pad, place) -> {
            // A hole among the pads with hits is a channel, even if no setting says how many there are.
            boolean hole = place.u() >= us.getMin()
                    && place.u() <= us.getMax()
                    && place.v() >= vs.getMin()
                    && place.v() <= vs.getMax();
            if (hole || numbered.contains(pad)) {
                tally(pads, pad).locate(place.u(), place.v());
                places.put(pad, place);
            }
        });
        crossings.forEach((run, ofRun) -> {
            CrossingMap counted = ofRun.counted();
            var crossed = new HashMap<Pad, Tally>();
            places.forEach((pad, place) -> crossed.put(pad, counted.crossing(place)));
            crossed.values().removeIf(tally -> tally.contents().crossed() == 0);
            add(run, crossed);
        });
    }

    static <K> Tally tally(Map<K, Tally> tallies, K key) {
        return tallies.computeIfAbsent(key, unused -> new Tally());
    }

    public LayerSpectra add(LayerSpectra other) {
        other.pads.forEach((pad, tally) -> tally(pads, pad).add(tally));
        other.raw.forEach((bin, tally) -> tally(raw, bin).add(tally));
        other.corrected.forEach((bin, tally) -> tally(corrected, bin).add(tally));
        other.crossings.forEach((run, map) -> crossings.merge(run, map, CrossingMap::add));
        other.runs.forEach((run, share) -> runs.merge(run, share, PackedTallies::add));
        signals.add(other.signals.contents());
        return this;
    }

    /** Returns these spectra with pooled tallies of their own, which can be changed. */
    LayerSpectra copy() {
        return new LayerSpectra(layer).add(this);
    }
}
