package org.gemtrack.jobs.align;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.gemtrack.align.Sampled;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.Readout;
import org.gemtrack.jobs.engine.Sums;
import org.gemtrack.jobs.input.Input;
import org.gemtrack.jobs.input.Layout;
import org.gemtrack.jobs.input.RawEvent;
import org.gemtrack.jobs.output.Key;
import org.gemtrack.jobs.reconstruct.Preparation;
import org.jspecify.annotations.Nullable;

/**
 * The events that a detector is learned from. They are those whose keys have the least hashes, so they come from the
 * whole input and do not depend on how it is split. Events that could hold a track are kept apart, since they may be rare.
 */
final class Sample implements Serializable {
    private static final long serialVersionUID = 1;

    /** Some 30 MB. */
    private static final int EVENTS = 40_000, HITS = 600_000;

    /** Those that light fewer than three layers serve only to find hot channels and edges, and get this share of that. */
    private static final int SPARSE = 5;

    private final Stratum rich = new Stratum(EVENTS, HITS), sparse = new Stratum(EVENTS / SPARSE, HITS / SPARSE);

    record Event(Key key, Readout readout) implements Serializable {
        int size() {
            return readout.hits().size();
        }
    }

    /** The events of least hash that fit. */
    private static final class Stratum implements Serializable {
        private static final long serialVersionUID = 1;

        private final int mostEvents, mostHits;
        private final TreeMap<Double, Event> events = new TreeMap<>();
        private long hits;

        /** The least hash that did not fit, as a share of all hashes. */
        private double limit = 1;

        Stratum(int mostEvents, int mostHits) {
            this.mostEvents = mostEvents;
            this.mostHits = mostHits;
        }

        /** An event that would take a large part of the room is passed over. Of two with one key, the smaller stays. */
        void add(Event event) {
            double share = Key.share(event.key.hash());
            Event held = events.get(share);
            if (share < limit && event.size() <= mostHits / 100 && (held == null || event.size() < held.size())) {
                events.put(share, event);
                hits += event.size() - (held == null ? 0 : held.size());
                trim();
            }
        }

        void add(Stratum other) {
            limit = Math.min(limit, other.limit);
            trim();
            other.events.values().forEach(this::add);
        }

        private void trim() {
            while (!events.isEmpty() && (events.size() > mostEvents || hits > mostHits || events.lastKey() >= limit)) {
                Map.Entry<Double, Event> last = events.pollLastEntry();
                hits -= last.getValue().size();
                limit = Math.min(limit, last.getKey());
            }
        }

        double fullness() {
            return Math.max((double) events.size() / mostEvents, (double) hits / mostHits);
        }
    }

    /**
     * Reads as small a share of the input as fills the sample.
     *
     * @param masked a detector whose hot channels do not count as lighting a layer, if one is known
     */
    static Sample of(Input input, Preparation preparation, @Nullable Detector masked) {
        for (double share = Math.min(1, 1.25 * EVENTS / input.mostEvents()); ; ) {
            double below = share;
            JavaRDD<RawEvent> events = input.withKeys(key -> Key.share(key.hash()) < below, share)
                    .filter(event -> event.refusal() == null && event.size() > 0);
            Sample sample = Sums.of(
                    events,
                    Sample.class,
                    some -> {
                        var part = new Sample();
                        some.forEachRemaining(event -> part.add(event, preparation, masked));
                        return part;
                    },
                    Sample::add);
            if (sample.isFull() || share == 1) {
                return sample;
            }
            share = Math.min(1, share * 1.25 / sample.rich.fullness());
        }
    }

    private void add(RawEvent event, Preparation preparation, @Nullable Detector masked) {
        if (Key.share(event.key().hash()) < rich.limit) {
            Readout readout = preparation.readout(event);
            long lit = IntStream.range(0, event.size())
                    .filter(hit -> masked == null ? readout.hits().isFinite(hit) : masked.uses(readout, hit))
                    .map(readout.hits()::layer)
                    .distinct()
                    .limit(3)
                    .count();
            (lit == 3 ? rich : sparse).add(new Event(event.key(), readout));
        }
    }

    private Sample add(Sample other) {
        rich.add(other.rich);
        sparse.add(other.sparse);
        return this;
    }

    /** Tells whether the input has more events that could hold a track. */
    boolean isFull() {
        return rich.limit < 1;
    }

    List<Event> events() {
        return Stream.of(rich.events, sparse.events.headMap(rich.limit))
                .flatMap(stratum -> stratum.values().stream())
                .toList();
    }

    /** Returns the events with their runs numbered in order. */
    List<Sampled> numbered(Layout layout) {
        List<Key> runs = events().stream()
                .map(event -> layout.run(event.key))
                .distinct()
                .sorted()
                .toList();
        return events().stream()
                .map(event -> new Sampled(Collections.binarySearch(runs, layout.run(event.key)), event.readout))
                .toList();
    }
}
