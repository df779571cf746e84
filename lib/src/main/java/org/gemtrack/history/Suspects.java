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

/** The parts of an input that depart from the norm, by its timeline. */
public final class Suspects {
    /** The most that a stretch holds. */
    private static final int MOST_EVENTS = 16_000, MOST_CLUSTERS = 600_000;

    /** With fewer tracks, a run shows only a gross change. */
    public static final int FEWEST_TRACKS = 300;

    private final Norm norm;
    private final List<Oddity> oddities = new ArrayList<>();
    private final List<Stretch> stretches = new ArrayList<>();
    private final BitSet suspect = new BitSet(), few = new BitSet();

    /** Some events that depart, to the nearest block. */
    public record Oddity(Moment first, Moment last, Norm.Symptom symptom) {}

    /** Takes whether hot channels are of interest. */
    public Suspects(Timeline timeline, Norm.Trust trust, boolean findsHot) {
        Map<Key, List<Segment>> segments = timeline.runs().parallelStream()
                .collect(Collectors.toMap(run -> run.name, run -> Segment.of(run.blocks(), timeline.layers())));
        norm = new Norm(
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
                norm.symptom(segment.sum(), slot -> true).ifPresent(symptom -> {
                    odd.set(Math.max(0, segment.from() - 1), segment.end() + 1);
                    oddities.add(new Oddity(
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
        IntStream.range(1, stretches.size())
                .filter(k -> few.get(k) && suspect.get(k - 1))
                .forEach(suspect::set);
        IntStream.iterate(stretches.size() - 2, k -> k >= 0, k -> k - 1)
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
                suspect.set(stretches.size(), hot || !odd.get(from, to).isEmpty());
                few.set(stretches.size(), tracks < FEWEST_TRACKS);
                stretches.add(new Stretch(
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

    public Norm norm() {
        return norm;
    }

    public List<Oddity> oddities() {
        return oddities;
    }

    /** Returns those of the whole input, in order. */
    public List<Stretch> stretches() {
        return stretches;
    }

    /** Returns the stretches that are to be followed, in chains of consecutive ones. A chain runs backwards if only its end has sound events beside it. */
    public List<List<Stretch>> chains() {
        var chains = new ArrayList<List<Stretch>>();
        for (int from = suspect.nextSetBit(0), to; from >= 0; from = suspect.nextSetBit(to)) {
            to = suspect.nextClearBit(from);
            var chain = new ArrayList<>(stretches.subList(from, to));
            if (from == 0 && to < stretches.size()) {
                Collections.reverse(chain);
            }
            chains.add(chain);
        }
        return chains;
    }
}
