package org.gemtrack.history;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.gemtrack.stats.ChangePoint;

/**
 * Some consecutive blocks between which nothing changes.
 *
 * @param start the step with which it begins
 * @param end the index after its last block
 */
record Segment(ChangePoint start, int end, EventBlock sum) {
    int from() {
        return start.index();
    }

    /** Cuts some blocks, which are in order, wherever one of their figures has a step. */
    static List<Segment> of(List<EventBlock> blocks, int layers) {
        var running = new ArrayList<>(List.of(new EventBlock(layers)));
        blocks.forEach(block -> running.add(
                new EventBlock(layers).add(running.get(running.size() - 1)).add(block)));
        EventBlock before = new EventBlock(layers), after = new EventBlock(layers);
        var starts = new ArrayList<>(List.of(new ChangePoint(0, 0, 0)));
        starts.addAll(ChangePoint.in(
                0,
                blocks.size(),
                (from, split, to) -> before.between(running.get(from), running.get(split))
                        .difference(after.between(running.get(split), running.get(to))),
                SteadyState.TRIALS));
        return IntStream.range(0, starts.size())
                .mapToObj(k -> {
                    int end = k + 1 < starts.size() ? starts.get(k + 1).index() : blocks.size();
                    return new Segment(
                            starts.get(k),
                            end,
                            EventBlock.sum(blocks.subList(starts.get(k).index(), end), layers));
                })
                .toList();
    }
}
