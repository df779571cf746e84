package org.gemtrack.align;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.align.fine.Iteration;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.GivenPlacement;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.stats.Vector2;
import org.gemtrack.tracking.Setup;

/** Places some layers of an aligned detector anew. The others are held, so the frame stays the same. */
public final class Realignment {
    /** A layer whose tilt changes by so many radians gets its own resolution, if that differs by this factor. */
    private static final double TILTED = 0.03, UNLIKE = 1.3;

    /** No resolution is taken as finer than this share of the usual one. */
    private static final double FINEST = 0.2;

    private final Setup usual;
    private final SortedMap<Integer, GivenPlacement> moving = new TreeMap<>();
    private Detector detector;

    /** Takes the setup with the detector as it is believed to be now. */
    public Realignment(Setup believed) {
        usual = believed;
        detector = believed.detector();
    }

    /** Lets a layer shift and turn a little, and if it is free also rise and tilt. */
    public void loosen(int slot, boolean free) {
        Placement now = detector.sensor(slot).placement();
        moving.put(
                slot,
                new GivenPlacement(
                        now.pivot(),
                        null,
                        null,
                        null,
                        free ? null : now.tilt(),
                        null,
                        free ? null : Double.valueOf(now.rise())));
        detector = detector.with(slot, detector.sensor(slot).as(Sensor.Role.TRACKING));
    }

    /** Lets a layer start from where its correlations put it. */
    public void loosen(int slot, CoarsePlacement coarse) {
        loosen(slot, true);
        Sensor sensor = detector.sensor(slot);
        detector = detector.with(slot, coarse.applyTo(sensor, detector.axes(), 1, sensor.resolution()));
    }

    public Set<Integer> slots() {
        return moving.keySet();
    }

    /** Returns the states with those layers in their new places, unless the fit does not settle. */
    public Optional<List<LayerState>> fit(List<LayerState> states, List<Readout> events) {
        List<Vector2> resolutions =
                usual.detector().sensors().stream().map(Sensor::resolution).toList();
        List<Vector2> finest = resolutions.stream()
                .map(each -> detector.axes().resolution(each.times(FINEST)))
                .toList();
        FineAlignment.Outcome outcome = new FineAlignment(
                        slot -> moving.getOrDefault(slot, GivenPlacement.NONE), null, finest)
                .run(usual.with(detector), slots(), events);
        Iteration last = outcome.last();
        if (last == null || !outcome.settled()) {
            return Optional.empty();
        }
        Detector learned = last.learned().detector();
        var placed = new ArrayList<>(states);
        last.placements().bySlot().forEach((slot, fitted) -> {
            LayerState old = states.get(slot);
            Sensor now = learned.sensor(slot);
            boolean tilted =
                    now.placement().tilt().minus(old.placement().tilt()).length() > TILTED;
            boolean unlike = IntStream.range(0, detector.axes().across())
                    .anyMatch(axis -> Math.abs(Math.log(now.resolution().at(axis)
                                    / resolutions.get(slot).at(axis)))
                            > Math.log(UNLIKE));
            placed.set(
                    slot,
                    new LayerState(
                            LearnedValues.placement(now.placement(), fitted.errors()),
                            fitted.errors(),
                            tilted && unlike ? LearnedValues.resolution(now) : old.resolution(),
                            old.hot(),
                            old.status(),
                            old.offset()));
        });
        return Optional.of(placed);
    }
}
