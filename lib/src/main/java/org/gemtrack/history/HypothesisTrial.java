package org.gemtrack.history;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.MixedEvents;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackedEvent;
import org.gemtrack.tracking.Tracker;
import org.gemtrack.tracking.TrackingRules;

/**
 * Tries a guess at the layers' states on some consecutive events, by tracking them in those states. A layer that is
 * guessed to be late is put back in step.
 */
final class HypothesisTrial {
    final Detector base;

    /** In order. A shower counts as empty. */
    final List<Readout> events;

    private final Setup setup;
    private final EventBlock.Scale scale;

    /** Takes a setup that measures the layers. */
    HypothesisTrial(Setup setup, List<Readout> raw) {
        this.setup = setup;
        base = setup.detector();
        scale = new EventBlock.Scale(base);
        var clusterer = new Clusterer(base);
        events = raw.stream()
                .map(event ->
                        Boolean.TRUE.equals(setup.isShower(event, clusterer.cluster(event))) ? event.emptied() : event)
                .toList();
    }

    /** A layer that cannot be used makes no tracks, but is still probed, to show when it is back. */
    Detector detector(List<LayerState> states) {
        return base.with(slot -> {
            LayerState state = states.get(slot);
            Sensor sensor = state.switchedOn().applyTo(base.sensor(slot));
            return sensor.tracks() && !state.isUsable() ? sensor.as(Sensor.Role.UNDER_TEST) : sensor;
        });
    }

    List<Readout> inStep(int from, int to, List<LayerState> states) {
        var lags = new HashMap<SensorId, Integer>();
        IntStream.range(0, states.size())
                .forEach(slot ->
                        lags.put(base.sensor(slot).id(), states.get(slot).offset()));
        return MixedEvents.of(events, from, to, lags);
    }

    /** Returns the setup for tracks with the usual number of layers, but never all that are left. */
    Setup setup(Detector detector) {
        Setup usual = setup(detector, Math.min(setup.rules().finder().fewestLayers(), detector.tracking().length - 1));
        return usual.with(usual.rules().judgingChance());
    }

    Setup setup(Detector detector, int fewest) {
        return setup.with(new Conditions(detector).withBeams(setup.conditions().beams()))
                .with(TrackingRules.forLearning(
                        Math.max(3, fewest), setup.rules().tails()));
    }

    /** Returns a block for each of a range of events, which is numbered by its place in that range. */
    List<EventBlock> observe(int from, int to, List<LayerState> states) {
        var blocks = new ArrayList<EventBlock>();
        for (TrackedEvent event : Tracker.trackAll(setup(detector(states)), inStep(from, to, states))) {
            blocks.add(new EventBlock(base.size()).add(blocks.size(), event, scale));
        }
        return blocks;
    }

    EventBlock sum(int from, int to, List<LayerState> states) {
        return EventBlock.sum(observe(from, to, states), base.size());
    }
}
