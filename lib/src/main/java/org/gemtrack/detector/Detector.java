package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.gemtrack.hits.Hits;

/** A stack of layers. They are in order of depth, and a layer's place in that order is its slot. Immutable. */
public final class Detector implements Serializable {
    private static final long serialVersionUID = 1;

    /** A pad is coarse above this share of the gap between layers. */
    static final double COARSE = 0.05;

    private final Axes axes;
    private final List<Sensor> sensors;

    // The layers' numbers, ascending, and the slot of each.
    private final int[] layers;
    private final int[] slots;

    public Detector(Axes axes, Collection<Sensor> sensors) {
        this.axes = axes;
        this.sensors = sensors.stream()
                .sorted(Comparator.comparingDouble(
                                (Sensor sensor) -> sensor.face().middleDepth())
                        .thenComparingInt(Sensor::layer))
                .toList();
        slots = IntStream.range(0, size())
                .boxed()
                .sorted(Comparator.comparingInt(slot -> this.sensors.get(slot).layer()))
                .mapToInt(Integer::intValue)
                .toArray();
        layers =
                Arrays.stream(slots).map(slot -> this.sensors.get(slot).layer()).toArray();
    }

    public Axes axes() {
        return axes;
    }

    public List<Sensor> sensors() {
        return sensors;
    }

    public int size() {
        return sensors.size();
    }

    public Sensor sensor(int slot) {
        return sensors.get(slot);
    }

    /** Returns a layer's slot; negative if the detector has no such layer. */
    public int slot(int layer) {
        if (layer >= 0 && layer < layers.length && layers[layer] == layer) {
            return slots[layer];
        }
        int index = Arrays.binarySearch(layers, layer);
        return index < 0 ? -1 : slots[index];
    }

    /** Returns the slots of the layers that make tracks. */
    public int[] tracking() {
        return IntStream.range(0, size()).filter(slot -> sensor(slot).tracks()).toArray();
    }

    /** Returns the median distance between layers that are at different depths; NaN if none are. */
    public double gap() {
        return Sorted.median(IntStream.range(1, size())
                .mapToDouble(slot -> sensor(slot).face().middleDepth()
                        - sensor(slot - 1).face().middleDepth())
                .filter(gap -> gap > 0));
    }

    /** Tells whether a layer has pads that are not far smaller than the gap between layers. */
    public boolean isCoarse(int slot) {
        Pair cell = sensor(slot).cell();
        return Math.min(cell.u(), axes.across() == 1 ? cell.u() : cell.v()) > COARSE * gap();
    }

    public boolean scatters() {
        return sensors.stream().anyMatch(sensor -> sensor.scattering() > 0);
    }

    /** Returns this detector with each slot's sensor changed, in anything but its face. */
    public Detector with(IntFunction<Sensor> sensorOfSlot) {
        return new Detector(
                axes, IntStream.range(0, size()).mapToObj(sensorOfSlot).toList());
    }

    /** Returns this detector with other roles. */
    public Detector as(Function<Sensor, Sensor.Role> role) {
        return with(slot -> sensor(slot).as(role.apply(sensor(slot))));
    }

    /** Tells whether a hit has a place, is in a layer that is used, and is on no hot channel. */
    public boolean uses(Readout readout, int hit) {
        int slot = slot(readout.hits().layer(hit));
        return slot >= 0 && uses(sensor(slot), readout, hit);
    }

    boolean uses(Sensor sensor, Readout readout, int hit) {
        Hits hits = readout.hits();
        return hits.isFinite(hit)
                && sensor.role() != Sensor.Role.LEFT_OUT
                && !sensor.hot().hides(readout.channel(hit), axes.u(hits, hit), axes.v(hits, hit), sensor.face());
    }

    /** Returns the hits in the aligned frame, with NaN for those that it does not use. */
    public Hits placeUsed(Readout readout) {
        return place(readout.hits(), hit -> uses(readout, hit));
    }

    /** Returns hits in the aligned frame. Those that fail a test, or are in no known layer, have NaN there. */
    public Hits place(Hits hits, IntPredicate wanted) {
        int size = hits.size();
        double[] us = new double[size], vs = new double[size], ws = new double[size];
        var layerOfHit = new int[size];
        double[] energies = new double[hits.hasEnergies() ? size : 0];
        for (int hit = 0; hit < size; hit++) {
            layerOfHit[hit] = hits.layer(hit);
            int slot = slot(layerOfHit[hit]);
            if (slot < 0 || !hits.isFinite(hit) || !wanted.test(hit)) {
                us[hit] = vs[hit] = ws[hit] = Double.NaN;
            } else {
                Sensor sensor = sensor(slot);
                double x = axes.u(hits, hit), y = axes.v(hits, hit);
                us[hit] = sensor.frame().u(x, y);
                vs[hit] = sensor.frame().v(x, y);
                ws[hit] = sensor.frame().w(x, y)
                        + (axes.w(hits, hit) - sensor.face().depth(x, y));
            }
        }
        Arrays.setAll(energies, hits::energy);
        Hits placed = axes.hits(us, vs, ws).withLayers(layerOfHit);
        return hits.hasEnergies() ? placed.withEnergies(energies) : placed;
    }
}
