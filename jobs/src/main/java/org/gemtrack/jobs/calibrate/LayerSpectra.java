package org.gemtrack.jobs.calibrate;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import org.gemtrack.jobs.input.Pad;

/** Every spectrum of one layer. */
public final class LayerSpectra implements Serializable {
    private static final long serialVersionUID = 1;

    final int layer;

    /** Corrected, and pooled over runs. */
    final Map<Pad, Tally> pads = new HashMap<>();

    final Map<AngleBin, Tally> raw = new HashMap<>();
    final Map<AngleBin, Tally> corrected = new HashMap<>();

    LayerSpectra(int layer) {
        this.layer = layer;
    }

    public int layer() {
        return layer;
    }

    static <K> Tally tally(Map<K, Tally> tallies, K key) {
        return tallies.computeIfAbsent(key, unused -> new Tally());
    }

    public LayerSpectra add(LayerSpectra other) {
        other.pads.forEach((pad, tally) -> tally(pads, pad).add(tally));
        other.raw.forEach((bin, tally) -> tally(raw, bin).add(tally));
        other.corrected.forEach((bin, tally) -> tally(corrected, bin).add(tally));
        return this;
    }
}
