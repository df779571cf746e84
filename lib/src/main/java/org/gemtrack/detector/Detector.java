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
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.Axes;
import org.gemtrack.geometry.Plane;
import org.gemtrack.geometry.SensorId;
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
    private final List<Scatterer> scatterers;
    private final Beam beam;
    private final boolean moves, planar;

    /** By slot and axis. */
    private final double[] weights;

    private final double[] timeWeights;
    private final BitSet binary = new BitSet();

    /** The layers' numbers, ascending. */
    private final int[] layers;

    /** For each of those in turn: the slots of the whole layer, of its x strips and of its y strips, or -1. */
    private final int[] slots;

    /** The description also says what becomes of strangers: the hits of layers that have no sensor here. */
    public Detector(Description description, Collection<Sensor> sensors) {
        this(
                description,
                sensors,
                description.passive().stream()
                        .map(layer -> layer.in(description.beam()))
                        .toList(),
                description.beam());
    }

    private Detector(Description description, Collection<Sensor> all, List<Scatterer> scatterers, Beam beam) {
        this.description = description;
        this.scatterers = scatterers;
        this.beam = beam;
        axes = description.axes();
        sensors = all.stream()
                .sorted(Comparator.comparingDouble((Sensor sensor) -> sensor.depth())
                        .thenComparing(Sensor::id))
                .toArray(Sensor[]::new);
        layers = all.stream()
                .mapToInt(sensor -> sensor.id().number())
                .distinct()
                .sorted()
                .toArray();
        slots = new int[3 * layers.length];
        Arrays.fill(slots, -1);
        weights = new double[2 * size()];
        timeWeights = new double[size()];
        for (int slot = 0; slot < size(); slot++) {
            Sensor sensor = sensors[slot];
            slots[
                    3 * Arrays.binarySearch(layers, sensor.id().number())
                            + 1
                            + sensor.id().axis()] = slot;
            for (int axis = 0; axis < coordinates(slot); axis++) {
                weights[2 * slot + axis] = Math.pow(sensor.resolution().at(axis), -2);
            }
            double timeResolution = sensor.electronics().timeResolution();
            timeWeights[slot] = timeResolution > 0 ? Math.pow(timeResolution, -2) : 0;
            binary.set(slot, sensor.id().isAmong(description.roles().binary()));
        }
        moves = all.stream()
                .anyMatch(sensor -> sensor.id().isSide()
                        || !sensor.face().nominal().equals(Plane.IDENTITY)
                        || !sensor.plane().equals(Placement.NOMINAL.plane(sensor.face())));
        planar = !axes.isOblique()
                && gap() > 0
                && all.stream().allMatch(sensor -> sensor.face().flat() || !sensor.isUsed());
    }

    public Description description() {
        return description;
    }

    public List<Scatterer> scatterers() {
        return scatterers;
    }

    public Beam beam() {
        return beam;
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

    public Sensor sensor(SensorId id) {
        return sensors[slot(id)];
    }

    /** Returns a sensor's slot; negative if the detector has no such sensor. */
    public int slot(SensorId id) {
        return slot(id.number(), id.axis());
    }

    /** Returns the same for a hit's sensor. */
    public int slot(Readout event, int hit) {
        return event.hits().hasLayers() ? slot(event.hits().layer(hit), event.side(hit)) : -1;
    }

    private int slot(int layer, int side) {
        boolean inOrder = layer >= 0 && layer < layers.length && layers[layer] == layer;
        int index = inOrder ? layer : Arrays.binarySearch(layers, layer);
        return index < 0 ? -1 : slots[3 * index + 1 + side];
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
        return sensor(slot).id().isSide() ? 1 : axes.across();
    }

    /** Tells whether some layer that makes tracks measures less than a point. */
    public boolean hasStrips() {
        return Arrays.stream(tracking()).anyMatch(slot -> coordinates(slot) < axes.across());
    }

    /** Returns how many of the sensors that make tracks it takes to measure one point: two, if all are sides of strips. */
    public double sensorsPerPoint() {
        return axes.across()
                / Arrays.stream(tracking()).map(this::coordinates).average().orElse(1);
    }

    public boolean isBinary(int slot) {
        return binary.get(slot);
    }

    public boolean isTimeReference(int slot) {
        return sensor(slot).id().isAmong(description.roles().timeReferences());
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

    /** Returns the diagonal of its largest sensor, which is never zero. */
    public double breadth() {
        return Stream.of(sensors)
                .filter(Sensor::isUsed)
                .mapToDouble(sensor ->
                        sensor.outline().size().length() + sensor.resolution().u())
                .max()
                .orElse(1);
    }

    /** Returns the middle of its middle sensor, across the stack. */
    public Vector2 middle() {
        Sensor sensor = sensor(size() / 2);
        return sensor.plane()
                .place(sensor.outline().middle().u(), sensor.outline().middle().v());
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
        return Stream.of(sensors).anyMatch(sensor -> sensor.scattering() > 0)
                || scatterers.stream().anyMatch(layer -> layer.scattering() > 0);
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
                description, IntStream.range(0, size()).mapToObj(sensorOfSlot).toList(), scatterers, beam);
    }

    public Detector map(UnaryOperator<Sensor> change) {
        return with(slot -> change.apply(sensor(slot)));
    }

    /** Returns this detector with one sensor changed. */
    public Detector with(int slot, Sensor sensor) {
        return with(other -> other == slot ? sensor : sensor(other));
    }

    public Detector with(Beam other) {
        return new Detector(description, sensors(), scatterers, other);
    }

    /** Returns this detector in a beam of another momentum, which changes how much the given materials scatter. */
    public Detector in(Beam other) {
        return map(sensor -> sensor.withErrors(
                        sensor.resolution(),
                        description.given(sensor.id()).thickness().kink(other, sensor.scattering())))
                .withScatterers(description.passive().stream()
                        .map(layer -> layer.in(other))
                        .toList())
                .with(other);
    }

    public Detector with(Roles other) {
        return new Detector(description.with(other), sensors(), scatterers, beam);
    }

    public Detector withScatterers(List<Scatterer> others) {
        return new Detector(description, sensors(), others, beam);
    }

    /** Returns this detector with other roles. */
    public Detector as(Function<Sensor, Sensor.Role> role) {
        return map(sensor -> sensor.as(role.apply(sensor)));
    }

    /** Returns the mask of any sensor, even a stranger. */
    public ChannelMask mask(SensorId id) {
        return slot(id) < 0 ? description.mask(id) : sensor(id).mask();
    }

    /** Tells whether a hit has a place, is in a layer that is used, and is on no masked channel. */
    public boolean uses(Readout readout, int hit) {
        Hits hits = readout.hits();
        if (!hits.isFinite(hit) || !hits.hasLayers()) {
            return hits.isFinite(hit);
        }
        int slot = slot(readout, hit);
        if (slot >= 0) {
            return sensor(slot).uses(readout.pad(hit), axes.u(hits, hit), axes.v(hits, hit));
        }
        // A stranger can stay where it is only while no other layer is placed.
        SensorId id = readout.sensor(hit);
        return !description.needsPlanes()
                && description.roles().of(id) == Sensor.Role.TRACKING
                && !description.mask(id).hides(readout.pad(hit), axes.u(hits, hit), axes.v(hits, hit), Vector2.ZERO);
    }

    /** Returns an event's hits in the aligned frame. Those that fail a test have NaN there. */
    public Hits place(Readout event, IntPredicate wanted) {
        Hits hits = event.hits();
        var placed = new double[hits.dimension()][hits.size()];
        for (int hit = 0; hit < hits.size(); hit++) {
            boolean kept = wanted.test(hit);
            int slot = kept && moves ? slot(event, hit) : -1;
            if (slot < 0) {
                for (int axis = 0; axis < placed.length; axis++) {
                    placed[axis][hit] = kept ? hits.at(axis, hit) : Double.NaN;
                }
            } else {
                Plane plane = sensor(slot).plane();
                double x = axes.u(hits, hit), y = axes.v(hits, hit);
                double lift = axes.w(hits, hit) - sensor(slot).face().depth(x, y);
                for (int axis = 0; axis < placed.length; axis++) {
                    placed[axis][hit] = axes.component(axis, plane.u(x, y), plane.v(x, y), plane.w(x, y) + lift);
                }
            }
        }
        return event.at(placed).hits();
    }
}
