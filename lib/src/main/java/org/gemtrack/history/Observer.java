package org.gemtrack.history;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.align.fine.ClusteredEvents;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.cluster.LayerClusters;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Readout;
import org.gemtrack.hits.Hits;
import org.gemtrack.trackfit.Crossings;
import org.gemtrack.trackfit.Probe;
import org.gemtrack.trackfit.Smoother;
import org.gemtrack.tracking.Setup;
import org.gemtrack.tracking.TrackingRules;

/** Shows what some consecutive events look like if the layers are in some states. A layer that is late is put back in step. */
final class Observer {
    final Detector base;
    private final TrackingRules rules;
    private final EventBlock.Scale scale;
    private final List<LayerClusters> events;

    /** Takes the events in order. A shower counts as empty. */
    Observer(Setup setup, List<Readout> raw) {
        base = setup.detector();
        rules = setup.rules();
        scale = new EventBlock.Scale(base);
        var clusterer = new Clusterer(base);
        LayerClusters none =
                clusterer.cluster(Readout.of(Hits.of(new double[base.axes().dimension()][0])));
        events = raw.stream()
                .map(event -> {
                    LayerClusters clusters = clusterer.cluster(event);
                    return Boolean.TRUE.equals(setup.isShower(event, clusters)) ? none : clusters;
                })
                .toList();
    }

    int size() {
        return events.size();
    }

    /** Returns the event at an index, or else the nearest. */
    LayerClusters event(int index) {
        return events.get(Math.max(0, Math.min(events.size() - 1, index)));
    }

    /** A layer that cannot be used makes no tracks, but is still probed, to show when it is back. */
    Detector detector(List<LayerState> states) {
        return base.with(slot -> {
            LayerState state = states.get(slot);
            Sensor sensor = state.switchedOn().applyTo(base.sensor(slot));
            return sensor.tracks() && !isUsable(state) ? sensor.as(Sensor.Role.UNDER_TEST) : sensor;
        });
    }

    static boolean isUsable(LayerState state) {
        return state.isOn() || state.offset() != 0;
    }

    ClusteredEvents inStep(int from, int to, List<LayerState> states) {
        List<LayerClusters> some = states.stream().allMatch(state -> state.offset() == 0)
                ? events.subList(from, to)
                : IntStream.range(from, to)
                        .mapToObj(index -> LayerClusters.mixed(states.stream()
                                .map(state -> event(index + state.offset()))
                                .toList()))
                        .toList();
        return new ClusteredEvents(some, Collections.nCopies(some.size(), 0));
    }

    /** Returns the fewest layers of a track, which are never all. */
    int fewest(Detector detector) {
        return Math.max(3, Math.min(rules.finder().fewestLayers(), detector.tracking().length - 1));
    }

    List<ClusteredEvents.Found> tracks(Detector detector, ClusteredEvents some, int fewest) {
        return some.tracks(detector, rules.tails(), fewest, Integer.MAX_VALUE);
    }

    /** Returns a block for each event. */
    List<EventBlock> observe(Detector detector, ClusteredEvents some) {
        List<EventBlock> blocks = Stream.generate(() -> new EventBlock(base.size()))
                .limit(some.size())
                .toList();
        int fewest = fewest(detector);
        var smoother = new Smoother(detector, 1);
        var probe = new Probe(detector, new Probe.Rules(fewest, fewest, rules.window()));
        var counts = new int[some.size()];
        for (ClusteredEvents.Found track : tracks(detector, some, fewest)) {
            var crossings = new Crossings(track.event(), 1);
            if (smoother.fit(track.event(), track.clusters(), track.clusters().length)) {
                probe.cross(smoother, track.event(), track.clusters(), track.clusters().length, 0, true, crossings);
            }
            blocks.get(track.index()).add(crossings, scale);
            counts[track.index()]++;
        }
        for (int index = 0; index < counts.length; index++) {
            blocks.get(index).count(index, counts[index]);
            blocks.get(index).add(some.clusters().get(index), counts[index] > 0);
        }
        return blocks;
    }

    EventBlock sum(Detector detector, ClusteredEvents some) {
        return EventBlock.sum(observe(detector, some), base.size());
    }
}
