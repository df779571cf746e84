package org.gemtrack.detector;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Readout;
import org.gemtrack.event.StripSide;
import org.gemtrack.hits.Hits;
import org.gemtrack.stats.Quantiles;
import org.gemtrack.stats.Vector2;

/**
 * A stack of layers. They are in order of depth, and a layer's place in that order is its slot. Bare points are a
 * detector with no layers, which masks nothing, joins nothing and moves nothing. Immutable.
 */
public final class Detector implements Serializable {

    /** A pad is coarse above this share of the gap between layers. */
    private static final double COARSE = 0.05;

    private final Description description;
    private final Axes axes;
    private final Sensor[] sensors;
    private final boolean moves, planar, strips;

    /** By slot and axis. */
    private final double[] weights;

    private final double[] timeWeights;

    private final BitSet binary = new BitSet();

    // The layers' numbers, ascending, and the slot of each.
    private final int[] layers;
    private final int[] slots;

    /** The description also says what becomes of strangers: the hits of layers that have no sensor here. */
    public Detector(Description description, Collection<Sensor> sensors) {
        this.description = description;
        axes = description.axes();
        this.sensors = sensors.stream()
                .sorted(Comparator.comparingDouble((Sensor sensor) -> sensor.depth())
                        .thenComparingInt(Sensor::layer))
                .toArray(Sensor[]::new);
        slots = IntStream.range(0, size())
                .boxed()
                .sorted(Comparator.comparingInt(slot -> sensor(slot).layer()))
                .mapToInt(Integer::intValue)
                .toArray();
        layers = Arrays.stream(slots).map(slot -> sensor(slot).layer()).toArray();
        strips = sensors.stream()
                .anyMatch(sensor -> sensor.tracks() && sensor.face().hasStrips());
        timeWeights = Arrays.stream(this.sensors)
                .mapToDouble(sensor -> description.electronics(sensor.layer()).timeResolution())
                .map(error -> error > 0 ? 1 / (error * error) : 0)
                .toArray();
        moves = sensors.stream()
                .anyMatch(sensor -> sensor.face().hasStrips()
                        || !sensor.face().nominal().equals(Frame.IDENTITY)
                        || !sensor.frame().equals(Placement.NOMINAL.frame(sensor.face())));
        weights = IntStream.range(0, 2 * size())
                .mapToDouble(k -> k % 2 < coordinates(k / 2)
                        ? Math.pow(sensor(k / 2).resolution().at(k % 2), -2)
                        : 0)
                .toArray();
        IntStream.range(0, size())
                .forEach(slot -> binary.set(
                        slot,
                        StripSide.isAmong(
                                sensor(slot).layer(), description.roles().binary())));
        planar = !axes.isOblique() && gap() > 0 && sensors.stream().allMatch(Sensor::isFlatOrUnused);
    }

    public Description description() {
        return description;
    }

    public Axes axes() {
        return axes;
    }

    public List<Sensor> sensors() {
        return List.of(sensors);
    }

    public int size() {
        return sensors.length;
    }

    public Sensor sensor(int slot) {
        return sensors[slot];
    }

    /** Returns a layer's slot; negative if the detector has no such layer. */
    public int slot(int layer) {
        if (layer >= 0 && layer < layers.length && layers[layer] == layer) {
            return slots[layer];
        }
        int index = Arrays.binarySearch(layers, layer);
        return index < 0 ? -1 : slots[index];
    }

    /** Returns the inverse variance of a slot's usual cluster along its x, for 0, or its y; zero if it does not measure that. */
    public double weight(int slot, int axis) {
        return weights[2 * slot + axis];
    }

    /** Returns the same of its time; zero if that is not known. */
    public double timeWeight(int slot) {
        return timeWeights[slot];
    }

    /** Returns the number of coordinates that a slot measures. */
    public int coordinates(int slot) {
        return sensor(slot).face().hasStrips() ? 1 : axes.across();
    }

    /** Tells whether any layer that makes tracks has strips. */
    public boolean hasStrips() {
        return strips;
    }

    public boolean isBinary(int slot) {
        return binary.get(slot);
    }

    public boolean isTimeReference(int slot) {
        return StripSide.isAmong(sensor(slot).layer(), description.roles().timeReferences());
    }

    /** Tells whether a layer has fine pixels, among which a particle usually shares its charge. */
    public boolean sharesCharge(int slot) {
        return planar && sensor(slot).hasPitch() && !isCoarse(slot);
    }

    public int[] underTest() {
        return IntStream.range(0, size())
                .filter(slot -> sensor(slot).role() == Sensor.Role.UNDER_TEST)
                .toArray();
    }

    /** Returns the slots of the layers that make tracks. */
    public int[] tracking() {
        return IntStream.range(0, size()).filter(slot -> sensor(slot).tracks()).toArray();
    }

    /** Returns the median distance between layers that are at different depths; NaN if none are. */
    public double gap() {
        return Quantiles.median(IntStream.range(1, size())
                .mapToDouble(slot -> sensor(slot).depth() - sensor(slot - 1).depth())
                .filter(gap -> gap > 0));
    }

    /** Tells whether a layer has pads that are not far smaller than the gap between layers. */
    public boolean isCoarse(int slot) {
        return isCoarse(slot, gap());
    }

    public boolean isCoarse(int slot, double gap) {
        Vector2 cell = sensor(slot).cell();
        return Math.min(cell.u(), coordinates(slot) == 1 ? cell.u() : cell.v()) > COARSE * gap;
    }

    public boolean scatters() {
        return Stream.of(sensors).anyMatch(sensor -> sensor.scattering() > 0);
    }

    /** Tells whether the layers are planes across one of the hits' axes, so that a place on one has two coordinates. */
    public boolean isPlanar() {
        return planar;
    }

    /** Tells whether any layer is not where the input has it. */
    public boolean moves() {
        return moves;
    }

    /** Returns this detector with each slot's sensor changed, in anything but its depth. */
    public Detector with(IntFunction<Sensor> sensorOfSlot) {
        return new Detector(
                description, IntStream.range(0, size()).mapToObj(sensorOfSlot).toList());
    }

    /** Returns this detector with one sensor changed. */
    public Detector with(int slot, Sensor sensor) {
        return with(other -> other == slot ? sensor : sensor(other));
    }

    /** Returns this detector with other roles. */
    public Detector as(Function<Sensor, Sensor.Role> role) {
        return with(slot -> sensor(slot).as(role.apply(sensor(slot))));
    }

    /** Returns the mask of any layer, by its number. */
    public ChannelMask mask(int layer) {
        int slot = slot(layer);
        return slot < 0 ? description.mask(layer) : sensor(slot).mask();
    }

    /** Tells whether a hit has a place, is in a layer that is used, and is on no masked channel. */
    public boolean uses(Readout readout, int hit) {
        Hits hits = readout.hits();
        if (!hits.isFinite(hit) || !hits.hasLayers()) {
            return hits.isFinite(hit);
        }
        int layer = hits.layer(hit), slot = slot(layer);
        if (slot >= 0) {
            return sensor(slot).uses(readout.pad(hit), axes.u(hits, hit), axes.v(hits, hit));
        }
        // A stranger can stay where it is only while no other layer is placed.
        return !description.needsPlanes()
                && description.role(layer) == Sensor.Role.TRACKING
                && !description.mask(layer).hides(readout.pad(hit), axes.u(hits, hit), axes.v(hits, hit), Vector2.ZERO);
    }

    /** Returns hits in the aligned frame. Those that fail a test have NaN there. */
    public Hits place(Hits hits, IntPredicate wanted) {
        var placed = new double[hits.dimension()][hits.size()];
        for (int hit = 0; hit < hits.size(); hit++) {
            boolean kept = wanted.test(hit);
            int slot = kept && moves ? slot(hits.layer(hit)) : -1;
            if (slot < 0) {
                for (int axis = 0; axis < placed.length; axis++) {
                    placed[axis][hit] = kept ? hits.at(axis, hit) : Double.NaN;
                }
            } else {
                Frame frame = sensor(slot).frame();
                double x = axes.u(hits, hit), y = axes.v(hits, hit);
                double lift = axes.w(hits, hit) - sensor(slot).face().depth(x, y);
                for (int axis = 0; axis < placed.length; axis++) {
                    placed[axis][hit] = axes.component(axis, frame.u(x, y), frame.v(x, y), frame.w(x, y) + lift);
                }
            }
        }
        return withOthersOf(hits, placed);
    }

    /** Returns hits at new places, with the layers and energies of some others. */
    public static Hits withOthersOf(Hits hits, double[][] places) {
        Hits moved = Hits.of(places);
        if (hits.hasLayers()) {
            var layers = new int[hits.size()];
            Arrays.setAll(layers, hits::layer);
            moved = moved.withLayers(layers);
        }
        var energies = new double[hits.hasEnergies() ? hits.size() : 0];
        Arrays.setAll(energies, hits::energy);
        return hits.hasEnergies() ? moved.withEnergies(energies) : moved;
    }
}
