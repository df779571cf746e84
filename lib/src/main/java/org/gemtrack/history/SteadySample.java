package org.gemtrack.history;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.gemtrack.detector.Channel;
import org.gemtrack.detector.Description;
import org.gemtrack.detector.Detector;
import org.gemtrack.detector.LayerState;
import org.gemtrack.detector.Sensor;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;
import org.gemtrack.event.Readout;
import org.gemtrack.tracking.Setup;

/** Finds the part of a sample in which a detector is at its best and does not change, which is what it should be learned from. */
public final class SteadySample {
    /** So many events show whether a sample is steady, in blocks of so many. */
    private static final int MOST_EVENTS = 20_000, BLOCK = 16;

    /** A channel is hot only at times if its rate is over this then, and under a tenth of that at others. */
    private static final double PLAINLY_HOT = 0.05, COLD = 0.1;

    private SteadySample() {}

    /** Some ranges of events, as the last moment of each by its first. */
    public record Ranges(NavigableMap<Moment, Moment> ends) implements Serializable {
        public boolean holds(Moment moment) {
            Map.Entry<Moment, Moment> range = ends.floorEntry(moment);
            return range != null && !moment.isAfter(range.getValue());
        }

        /** Returns the events that are in others too. */
        public Ranges and(Ranges others) {
            var both = new TreeMap<Moment, Moment>();
            ends.forEach((first, last) -> others.ends.forEach((from, to) -> {
                if (!first.isAfter(to) && !from.isAfter(last)) {
                    both.put(first.isAfter(from) ? first : from, last.isAfter(to) ? to : last);
                }
            }));
            return new Ranges(both);
        }
    }

    /** Takes a shuffled sample and what was learned from it. Returns nothing if it is steady throughout. */
    public static Optional<Ranges> of(List<Readout> sample, Setup setup, boolean ordered) {
        List<Readout> events = inOrder(sample);
        Detector detector = setup.detector();
        List<LayerState> placed = detector.sensors().stream()
                .map(sensor -> LayerState.at(sensor.placement()))
                .toList();
        List<EventBlock> each = new HypothesisTrial(setup, events).observe(0, events.size(), placed);
        var blocks = new ArrayList<EventBlock>();
        for (int index = 0; index < events.size(); index++) {
            if (index == 0
                    || !events.get(index).run().equals(events.get(index - 1).run())
                    || (ordered && blocks.get(blocks.size() - 1).size() == BLOCK)) {
                blocks.add(new EventBlock(detector.size()));
            }
            blocks.get(blocks.size() - 1).add(each.get(index));
        }
        List<EventBlock> segments =
                Segment.of(blocks, detector.size()).stream().map(Segment::sum).toList();
        var best = new SteadyState(segments, detector.size(), SteadyState.Trust.LEARNED);
        ToLongFunction<EventBlock> faults = segment -> IntStream.range(0, detector.size())
                        .filter(slot -> best.losesHits(segment, slot))
                        .count()
                + (best.losesTracks(segment) ? detector.size() : 0);
        long most = segments.stream().mapToLong(EventBlock::tracks).max().orElse(0);
        EventBlock chosen = Collections.min(
                segments,
                Comparator.comparing(
                                (EventBlock segment) -> segment.tracks() < Math.min(most, AnomalousSpans.FEWEST_TRACKS))
                        .thenComparingLong(faults)
                        .thenComparingLong(segment -> -segment.tracks()));
        var own = new SteadyState(List.of(chosen), detector.size(), SteadyState.Trust.NOMINAL);
        var ranges = new TreeMap<Moment, Moment>();
        for (EventBlock segment : segments) {
            // A layer that is merely less efficient does no harm, but one that has lost nearly all may be elsewhere.
            if (own.move(segment, slot -> true).isEmpty()
                    && !own.losesTracks(segment)
                    && IntStream.range(0, detector.size())
                            .noneMatch(slot -> own.losesHits(segment, slot)
                                    && (detector.sensor(slot).tracks()
                                            || segment.passed(slot)
                                                    < COLD * own.efficiency(slot) * segment.tested(slot)))) {
                ranges.put(edge(events, (int) segment.first, -1), edge(events, (int) segment.last, 1));
            }
        }

        return ranges.size() == segments.size() ? Optional.empty() : Optional.of(new Ranges(ranges));
    }

    /** Returns parts that may be steady, for a sample that cannot be aligned as a whole: its longest run, and that run's beginning. */
    public static List<Ranges> guesses(List<Readout> sample, boolean ordered) {
        Map<Key, List<Readout>> runs = inOrder(sample).stream()
                .collect(Collectors.groupingBy(Readout::run, TreeMap::new, Collectors.toList()));
        List<Readout> longest =
                runs.values().stream().max(Comparator.comparingInt(List::size)).orElse(List.of());
        var guesses = new ArrayList<Ranges>();
        BiConsumer<Integer, Integer> range = (from, to) ->
                guesses.add(new Ranges(new TreeMap<>(Map.of(edge(longest, from, -1), edge(longest, to - 1, 1)))));
        if (runs.size() > 1) {
            range.accept(0, longest.size());
        }
        if (ordered && longest.size() >= 4 * AnomalousSpans.FEWEST_TRACKS) {
            range.accept(0, longest.size() / 4);
        }
        return guesses;
    }

    private static List<Readout> inOrder(List<Readout> sample) {
        return sample.stream()
                .limit(MOST_EVENTS)
                .sorted(Comparator.comparing(Moment::of))
                .toList();
    }

    /** Returns an event's moment, or its run's edge if the sample has no more of that run on one side. */
    private static Moment edge(List<Readout> events, int index, int side) {
        Key run = events.get(index).run();
        boolean inside = index + side >= 0
                && index + side < events.size()
                && events.get(index + side).run().equals(run);
        return inside ? Moment.of(events.get(index)) : side < 0 ? Moment.startOf(run) : Moment.endOf(run);
    }

    /** Returns each slot's hot channels without those that are hot in only a part of a sample. Those belong to periods. */
    public static List<List<Channel>> alwaysHot(
            List<Readout> sample, Detector detector, Description given, boolean ordered) {
        List<Readout> events = inOrder(sample);
        int[] blocks = IntStream.rangeClosed(0, events.size())
                .filter(index -> index == 0
                        || index == events.size()
                        || !events.get(index).run().equals(events.get(index - 1).run())
                        || (ordered && index % (8 * BLOCK) == 0))
                .toArray();
        return IntStream.range(0, detector.size())
                .parallel()
                .mapToObj(slot -> {
                    // Those that were given stay.
                    Sensor sensor = detector.sensor(slot);
                    List<Channel> stay = given.mask(sensor.id()).hot();
                    var firings = new ChannelFirings(
                            events,
                            detector,
                            slot,
                            sensor.hot().stream()
                                    .filter(channel -> !stay.contains(channel))
                                    .toList());
                    firings.channels.values().removeIf(fired -> {
                        DoubleSummaryStatistics rates = Arrays.stream(
                                        firings.rates(fired, firings.steps(List.of(fired), blocks)))
                                .summaryStatistics();
                        return rates.getMax() > PLAINLY_HOT && rates.getMin() < COLD * rates.getMax();
                    });
                    return Stream.concat(stay.stream(), firings.channels.keySet().stream())
                            .toList();
                })
                .toList();
    }
}
