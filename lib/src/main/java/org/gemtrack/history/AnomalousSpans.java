package org.gemtrack.history;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.gemtrack.event.Key;
import org.gemtrack.event.Moment;

/** The parts of an input that depart from the steady, by its timeline. */
public final class AnomalousSpans {
    /** The most that a range holds. */
    private static final int MOST_EVENTS = 16_000, MOST_CLUSTERS = 600_000;

    /** With fewer tracks, a run shows only a gross change. */
    public static final int FEWEST_TRACKS = 300;

    private final SteadyState steady;
    private final List<Anomaly> anomalies = new ArrayList<>();
    private final List<EventRange> ranges = new ArrayList<>();
    private final BitSet suspect = new BitSet(), few = new BitSet();

    /** Some events that depart, to the nearest block. */
    public record Anomaly(Moment first, Moment last, SteadyState.Symptom symptom) {}

    /** Takes whether hot channels are of interest. */
    public AnomalousSpans(Timeline timeline, SteadyState.Trust trust, boolean findsHot) {
        Map<Key, List<Segment>> segments = timeline.runs().parallelStream()
                .collect(Collectors.toMap(run -> run.name, run -> Segment.of(run.blocks(), timeline.layers())));
        steady = new SteadyState(
                timeline.runs().stream()
                        .flatMap(run -> Objects.requireNonNull(segments.get(run.name)).stream())
                        .map(Segment::sum)
                        .toList(),
                timeline.layers(),
                trust);
        for (Timeline.Run run : timeline.runs()) {
            List<EventBlock> blocks = run.blocks();
            var odd = new BitSet();
            for (Segment segment : Objects.requireNonNull(segments.get(run.name))) {
                steady.symptom(segment.sum(), slot -> true).ifPresent(symptom -> {
                    odd.set(Math.max(0, segment.from() - 1), segment.end() + 1);
                    anomalies.add(new Anomaly(
                            segment.from() == 0 ? Moment.startOf(run.name) : new Moment(run.name, segment.sum().first),
                            segment.end() == blocks.size()
                                    ? Moment.endOf(run.name)
                                    : new Moment(run.name, segment.sum().last),
                            symptom));
                });
            }
            long events = blocks.stream().mapToLong(EventBlock::size).sum();
            cut(
                    run.name,
                    blocks,
                    odd,
                    findsHot && run.strays.hasHotBucket(HotSpells.LEAST_RATE * Math.min(events, MOST_EVENTS)));
        }
        // A short run beside a change may share it, without showing it.
        IntStream.range(1, ranges.size())
                .filter(k -> few.get(k) && suspect.get(k - 1))
                .forEach(suspect::set);
        IntStream.iterate(ranges.size() - 2, k -> k >= 0, k -> k - 1)
                .filter(k -> few.get(k) && suspect.get(k + 1))
                .forEach(suspect::set);
    }

    private void cut(Key run, List<EventBlock> blocks, BitSet odd, boolean hot) {
        long size = blocks.stream().mapToLong(EventBlock::size).sum(),
                clusters = blocks.stream().mapToLong(EventBlock::clusters).sum();
        double most = Math.min(MOST_EVENTS, (double) MOST_CLUSTERS * size / clusters),
                even = size / Math.ceil(size / most);
        long events = 0, tracks = 0;
        for (int from = 0, to = 1; to <= blocks.size(); to++) {
            events += blocks.get(to - 1).size();
            tracks += blocks.get(to - 1).tracks();
            if (to == blocks.size() || events >= even) {
                suspect.set(ranges.size(), hot || !odd.get(from, to).isEmpty());
                few.set(ranges.size(), tracks < FEWEST_TRACKS);
                ranges.add(new EventRange(
                        from == 0 ? Moment.startOf(run) : new Moment(run, blocks.get(from).first),
                        to == blocks.size() ? Moment.endOf(run) : new Moment(run, blocks.get(to).first - 1),
                        events,
                        Math.min(1, 2 * most / events),
                        hot));
                from = to;
                events = tracks = 0;
            }
        }
    }

    public SteadyState steady() {
        return steady;
    }

    public List<Anomaly> anomalies() {
        return anomalies;
    }

    /** Returns those of the whole input, in order. */
    public List<EventRange> ranges() {
        return ranges;
    }

    /** Returns the ranges that are to be followed, in chains of consecutive ones. A chain runs backwards if only its end has sound events beside it. */
    public List<List<EventRange>> chains() {
        var chains = new ArrayList<List<EventRange>>();
        for (int from = suspect.nextSetBit(0), to; from >= 0; from = suspect.nextSetBit(to)) {
            to = suspect.nextClearBit(from);
            var chain = new ArrayList<>(ranges.subList(from, to));
            if (from == 0 && to < ranges.size()) {
                Collections.reverse(chain);
            }
            chains.add(chain);
        }
        return chains;
    }
}
