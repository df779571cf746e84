package org.gemtrack.tracking;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Conditions;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.MixedEvents;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.geometry.SensorId;

/**
 * The one way of every event, from what the detector wrote to tracks, crossings and vertices, whether it is being
 * reconstructed or learned from. For one thread.
 */
public final class Tracker {
    /** Events come mostly in order, or else from a sample that has few runs with conditions of their own. */
    private static final int MOST_EPOCHS = 256;

    /** A sample is tracked in batches that double from this size, since one event may hold hundreds of tracks. */
    private static final int FIRST_BATCH = 16;

    private final Setup setup;
    private final IntConsumer progress;

    /** Those of the epochs that were met last. */
    private final Map<Conditions.Epoch, EventSteps> recent = new HashMap<>();

    public Tracker(Setup setup) {
        this(setup, hits -> {});
    }

    /** Takes what is told how many hits a long search has tried. */
    public Tracker(Setup setup, IntConsumer progress) {
        this.setup = setup;
        this.progress = progress;
    }

    public TrackedEvent track(Readout readout) {
        if (recent.size() > MOST_EPOCHS) {
            recent.clear();
        }
        return recent.computeIfAbsent(
                        setup.conditions().epoch(readout),
                        epoch -> new EventSteps(setup, setup.conditions().at(Moment.of(readout)), progress))
                .track(readout);
    }

    /** Tracks some events on all cores, whose number changes nothing. */
    public static List<TrackedEvent> trackAll(Setup setup, List<Readout> events) {
        return trackFirst(setup, events, Integer.MAX_VALUE);
    }

    /** Counts the tracks that are found when each sensor's hits are taken from another event. */
    public static int byChance(Setup setup, List<Readout> events) {
        return TrackedEvent.tracks(trackMixed(setup, events));
    }

    public static List<TrackedEvent> trackMixed(Setup setup, List<Readout> events) {
        Detector detector = setup.detector();
        Map<SensorId, Integer> lags =
                detector.sensors().stream().map(Sensor::id).collect(Collectors.toMap(id -> id, detector::slot));
        return trackAll(setup, MixedEvents.of(events, 0, events.size(), lags));
    }

    /** Tracks the first few, which have at least some number of tracks if all do. */
    public static List<TrackedEvent> trackFirst(Setup setup, List<Readout> events, int enough) {
        Tracker[] trackers = Stream.generate(() -> new Tracker(setup))
                .limit(Runtime.getRuntime().availableProcessors())
                .toArray(Tracker[]::new);
        var tracked = new TrackedEvent[events.size()];
        int done = 0;
        for (long tracks = 0; done < tracked.length && tracks < enough; ) {
            int from = done, lacking = (int) Math.min(from, from * (enough - tracks) / (tracks + 1));
            int to = Math.min(tracked.length, from + FIRST_BATCH + lacking);
            IntStream.range(0, trackers.length).parallel().forEach(part -> {
                for (int index = from + part; index < to; index += trackers.length) {
                    tracked[index] = trackers[part].track(events.get(index));
                }
            });
            tracks += TrackedEvent.tracks(Arrays.asList(tracked).subList(from, to));
            done = to;
        }
        return Arrays.asList(tracked).subList(0, done);
    }
}
