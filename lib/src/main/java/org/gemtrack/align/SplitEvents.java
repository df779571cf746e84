package org.gemtrack.align;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.gemtrack.cluster.Clusterer;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.finding.FindingRules;
import org.gemtrack.geometry.SensorId;
import org.gemtrack.measurement.Measurements;
import org.gemtrack.stats.FalseAlarm;
import org.gemtrack.stats.PeakFinder;
import org.gemtrack.tracking.Crossing;
import org.gemtrack.tracking.Passage;
import org.gemtrack.tracking.TrackedEvent;

/**
 * Finds the sensors under test that have some tracks' hits in the event before or after. A readout that merges or splits events
 * does that, and so does a slow telescope. Their misses then say nothing of their efficiency.
 */
final class SplitEvents {
    /** A smaller share of the tests hardly changes an efficiency. */
    private static final double MATTERS = 0.01;

    /** Events that are so far away show what chance gives. */
    private static final int FAR = 5;

    private final Map<Moment, Readout> events = new HashMap<>();
    private final Detector detector;
    private final Clusterer clusterer;

    private SplitEvents(List<Readout> sample, Detector detector) {
        sample.forEach(event -> events.put(Moment.of(event), event));
        this.detector = detector;
        clusterer = new Clusterer(detector);
    }

    /** Takes a whole sample, and some of its events with their tracks. */
    static Set<SensorId> among(List<Readout> sample, List<TrackedEvent> tracked, Detector detector) {
        var search = new SplitEvents(detector.underTest().length == 0 ? List.of() : sample, detector);
        return Arrays.stream(detector.underTest())
                .filter(slot -> search.isSplit(slot, tracked))
                .mapToObj(slot -> detector.sensor(slot).id())
                .collect(Collectors.toSet());
    }

    private boolean isSplit(int slot, List<TrackedEvent> tracked) {
        double tests = 0, misses = 0, near = 0, far = 0;
        for (TrackedEvent event : tracked) {
            for (Passage passage : event.passages()) {
                Crossing crossing = passage.crossing(slot);
                tests += crossing != null && crossing.isTested() ? 1 : 0;
                if (crossing != null && crossing.isTested() && !crossing.hasCluster()) {
                    misses++;
                    near += matches(event, crossing, -1) || matches(event, crossing, 1) ? 1 : 0;
                    far += matches(event, crossing, -FAR) || matches(event, crossing, FAR) ? 1 : 0;
                }
            }
        }
        return near - far > MATTERS * tests
                && PeakFinder.significance(near, misses, far, misses) > FalseAlarm.sigmas(1);
    }

    private boolean matches(TrackedEvent event, Crossing crossing, int lag) {
        Readout other = events.get(Moment.of(event.readout()).plus(lag));
        return other != null
                && crossing.expected()
                                .nearest(
                                        new Measurements(clusterer.cluster(other), detector),
                                        crossing.slot(),
                                        FindingRules.GATE)
                        >= 0;
    }
}
