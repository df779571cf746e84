package org.gemtrack.calibration;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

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

    static <K> Tally tally(Map<K, Tally> tallies, K key) {
        return tallies.computeIfAbsent(key, unused -> new Tally());
    }

    public LayerSpectra<R> add(LayerSpectra<R> other) {
        other.pads.forEach((pad, tally) -> tally(pads, pad).add(tally));
        other.raw.forEach((bin, tally) -> tally(raw, bin).add(tally));
        other.corrected.forEach((bin, tally) -> tally(corrected, bin).add(tally));
        return this;
    }
}
