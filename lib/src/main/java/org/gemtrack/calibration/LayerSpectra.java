package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.gemtrack.detector.Pair;
import org.gemtrack.detector.Sensor;

/**
 * Every spectrum of one layer.
 *
 * @param <R> what names a run
 */
public final class LayerSpectra<R extends Comparable<R> & Serializable> implements Serializable {
    private static final long serialVersionUID = 1;

    private final int layer;
    private final Map<Pad, Tally> pads = new HashMap<>();
    private final Map<AngleBin<R>, Tally> raw = new HashMap<>();
    private final Map<AngleBin<R>, Tally> corrected = new HashMap<>();

    private final Map<R, CrossingMap> crossings = new HashMap<>();

    public LayerSpectra(int layer) {
        this.layer = layer;
    }

    public int layer() {
        return layer;
    }

    /** Returns the channels' tallies, which are corrected, and pooled over runs. */
    public Map<Pad, Tally> pads() {
        return pads;
    }

    public Map<AngleBin<R>, Tally> raw() {
        return raw;
    }

    public Map<AngleBin<R>, Tally> corrected() {
        return corrected;
    }

    Map<R, CrossingMap> crossings() {
        return crossings;
    }

    /** Once all hits are in: places the channels that have none, and gives each channel the tracks that crossed it. */
    public void locate(PadMap map, Sensor sensor, LayerCalibration.Rules rules) {
        var known = new HashMap<Pad, Pair>();
        pads.forEach((pad, tally) -> Optional.ofNullable(tally.place()).ifPresent(place -> known.put(pad, place)));
        Set<Pad> numbered = Census.pads(pads.keySet(), rules);
        DoubleSummaryStatistics
                us = known.values().stream().mapToDouble(Pair::u).summaryStatistics(),
                vs = known.values().stream().mapToDouble(Pair::v).summaryStatistics();
        map.places(sensor, known).forEach((pad, place) -> {
            // A hole among the pads with hits is a channel, even if no setting says how many there are.
            boolean hole = place.u() >= us.getMin()
                    && place.u() <= us.getMax()
                    && place.v() >= vs.getMin()
                    && place.v() <= vs.getMax();
            if (hole || numbered.contains(pad)) {
                Tally tally = tally(pads, pad);
                tally.locate(place.u(), place.v());
                crossings.values().forEach(run -> run.credit(tally, place));
            }
        });
    }

    static <K> Tally tally(Map<K, Tally> tallies, K key) {
        return tallies.computeIfAbsent(key, unused -> new Tally());
    }

    public LayerSpectra<R> add(LayerSpectra<R> other) {
        other.pads.forEach((pad, tally) -> tally(pads, pad).add(tally));
        other.raw.forEach((bin, tally) -> tally(raw, bin).add(tally));
        other.corrected.forEach((bin, tally) -> tally(corrected, bin).add(tally));
        other.crossings.forEach((run, map) -> crossings.merge(run, map, CrossingMap::add));
        return this;
    }
}
