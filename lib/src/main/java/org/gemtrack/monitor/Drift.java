package org.gemtrack.monitor;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.gemtrack.detector.Detector;
import org.gemtrack.event.Key;
import org.gemtrack.stats.Quantiles;
import org.jspecify.annotations.Nullable;

/**
 * Some events in which the alignment is not what it is in most.
 *
 * @param whole whether they are all of the run
 */
public record Drift(Key run, boolean whole, long first, long last, Symptom symptom) {
    /** A mean pull must change by this much to matter, and by so many of its errors to be sure. */
    private static final double MOVED = 0.35, SURE = 6;

    /** Hits or tracks are lost if their share falls below this much of the usual one. */
    private static final double LOST = 0.6;

    private static final int FEWEST = 30;

    /** What is different. */
    public sealed interface Symptom {}

    /** A layer's hits lie so many residuals' widths from their usual place, along an axis of the hits. */
    public record Moved(int layer, int axis, double widths) implements Symptom {}

    /** A layer has hits for far fewer tracks. */
    public record HitsLost(int layer) implements Symptom {}

    /** Far fewer events have a track. */
    public record TracksLost() implements Symptom {}

    /** Compares each period, and each run, with the median. */
    public static List<Drift> in(Map<Key, Timeline> runs, Detector detector) {
        var usual = new Usual(
                runs.values().stream().flatMap(run -> run.periods().stream()).toList(), detector);
        var drifts = new ArrayList<Drift>();
        runs.forEach((run, timeline) -> {
            List<EventBlock> all = timeline.periods(),
                    odd =
                            all.stream()
                                    .filter(period -> usual.judge(period) != null)
                                    .toList();
            List<EventBlock> rest =
                    all.stream().filter(period -> !odd.contains(period)).toList();
            boolean whole = odd.isEmpty() || rest.isEmpty() || usual.judge(timeline.sum(rest)) != null;
            EventBlock span = timeline.sum(whole ? all : odd);
            Symptom symptom = usual.judge(span);
            if (symptom == null && !odd.isEmpty()) {
                // A steady drift is off one way at first and the other way at last, which cancel.
                whole = false;
                span = odd.get(odd.size() - 1);
                symptom = usual.judge(span);
            }
            if (symptom != null) {
                drifts.add(new Drift(run, whole && runs.size() > 1, span.first, span.last, symptom));
            }
        });
        return drifts;
    }

    private static final class Usual {
        private final Detector detector;
        private final double tracked;
        private final double[] efficiencies, pulls;

        Usual(List<EventBlock> periods, Detector detector) {
            this.detector = detector;
            tracked = Quantiles.weightedMedian(
                    periods, period -> period.events, period -> (double) period.tracked / period.events);
            efficiencies = IntStream.range(0, detector.size())
                    .mapToDouble(slot -> Quantiles.weightedMedian(
                            periods, p -> p.tested(slot), p -> (double) p.passed(slot) / p.tested(slot)))
                    .toArray();
            pulls = IntStream.range(0, 2 * detector.size())
                    .mapToDouble(
                            k -> Quantiles.weightedMedian(periods, p -> p.passed(k / 2), p -> p.meanPull(k / 2, k % 2)))
                    .toArray();
        }

        @Nullable
        Symptom judge(EventBlock period) {
            Moved most = null;
            for (int slot = 0; slot < detector.size(); slot++) {
                int layer = detector.sensor(slot).layer();
                // A sensor under test may be inefficient on purpose, and a reference as often as tracks are out of
                // time.
                boolean studied = !detector.sensor(slot).tracks() || detector.isTimeReference(slot);
                if (!studied && isLost(period.passed(slot), period.tested(slot), efficiencies[slot])) {
                    return new HitsLost(layer);
                }
                for (int axis = 0; axis < detector.axes().across() && period.passed(slot) >= FEWEST; axis++) {
                    double move = period.meanPull(slot, axis) - pulls[2 * slot + axis];
                    double least = period.pullWidth(slot, axis) * SURE / Math.sqrt((double) period.passed(slot));
                    // One layer's move pulls the tracks, and so shows less in the others too.
                    if (Math.abs(move) > Math.max(least, most == null ? MOVED : Math.abs(most.widths))) {
                        most = new Moved(layer, detector.axes().across(axis), move);
                    }
                }
            }
            return most == null && isLost(period.tracked, period.events, tracked) ? new TracksLost() : most;
        }

        private static boolean isLost(long found, long tried, double usual) {
            double expected = usual * tried;
            return found < LOST * expected && expected - found > SURE * Math.sqrt(expected);
        }
    }
}
