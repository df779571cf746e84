package org.gemtrack.align;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.gemtrack.align.coarse.CoarsePlacement;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.align.fine.FineAlignment;
import org.gemtrack.align.fine.Iteration;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerOverrides;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Placement;
import org.gemtrack.detector.Sensor;
import org.gemtrack.stats.Vector2;

/** Places some layers of an aligned detector anew. The others are held, so the frame stays the same. */
public final class Realignment {
    /** A layer whose tilt changes by so many radians gets its own resolution, if that differs by this factor. */
    private static final double TILTED = 0.03, UNLIKE = 1.3;

    /** No resolution is taken as finer than this share of the usual one. */
    private static final double FINEST = 0.2;

    private final Detector usual;
    private final SortedMap<Integer, Placement> starts = new TreeMap<>();
    private final Map<Integer, LayerOverrides> held = new HashMap<>();
    private Detector detector;

    /** Takes the detector as it is believed to be now. */
    public Realignment(Detector believed) {
        usual = detector = believed;
    }

    /** Lets a layer shift and turn a little, and if it is free also rise and tilt. */
    public void loosen(int slot, Placement now, boolean free) {
        starts.put(slot, now);
        held.put(slot, LayerOverrides.holding(now, !free));
        detector = detector.with(slot, detector.sensor(slot).as(Sensor.Role.TRACKING));
    }

    /** Lets a layer start from where its correlations put it. */
    public void loosen(int slot, Placement now, CoarsePlacement coarse) {
        loosen(slot, now, true);
        starts.put(slot, Placement.mounted(coarse.mounting()));
        Sensor sensor = detector.sensor(slot);
        Vector2 width = coarse.width(), own = sensor.resolution();
        detector = detector.with(
                slot,
                sensor.at(coarse.frame())
                        .withErrors(
                                new Vector2(Math.max(width.u(), own.u()), Math.max(width.v(), own.v())),
                                sensor.scattering()));
    }

    public Set<Integer> slots() {
        return starts.keySet();
    }

    /** Returns the states with those layers in their new places, unless the fit does not settle. */
    public Optional<List<LayerState>> fit(List<LayerState> states, ClusteredEvents events, int fewest) {
        List<Vector2> finest = usual.sensors().stream()
                .map(sensor -> usual.axes().resolution(sensor.resolution().times(FINEST)))
                .toList();
        FineAlignment.Outcome outcome = new FineAlignment(
                        slot -> held.getOrDefault(slot, LayerOverrides.NONE), null, finest)
                .run(detector, starts, events, fewest);
        Iteration last = outcome.last();
        if (last == null || !outcome.settled()) {
            return Optional.empty();
        }
        var placed = new ArrayList<>(states);
        last.fittedPlacements().forEach((slot, fitted) -> {
            LayerState old = states.get(slot);
            Vector2 now = last.detector().sensor(slot).resolution(),
                    before = usual.sensor(slot).resolution();
            boolean tilted =
                    fitted.placement().tilt().minus(old.placement().tilt()).length() > TILTED;
            boolean unlike = IntStream.range(0, usual.axes().across())
                    .anyMatch(axis -> Math.abs(Math.log(now.at(axis) / before.at(axis))) > Math.log(UNLIKE));
            placed.set(
                    slot,
                    new LayerState(
                            fitted.placement(),
                            Arrays.stream(fitted.errors()).boxed().toList(),
                            tilted && unlike ? now : old.resolution(),
                            old.hot(),
                            old.status(),
                            old.offset()));
        });
        return Optional.of(placed);
    }
}
